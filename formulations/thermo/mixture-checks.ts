import { InputError, suggest, type Origin } from '../../ad/errors.js';
import {
  GAS_CONSTANT,
  temperatureDependentKey,
  totalMoles,
  type Liquid,
  type Mixture,
  type NrtlLiquid,
  type UniquacLiquid,
} from './mixture.js';

export type KeyPath = readonly (string | number)[];

const MAX_COMPONENTS = 24;
const MAX_ELEMENTS = 64;
/** Moles stay well inside the range of doubles, so that their products do too. */
const FEED_RANGE = { smallest: 1e-50, largest: 1e50 };

const MIXTURE_KEYS = 'format name description components feed temperature pressure liquid vapor elements phases';
const LIQUID_KEYS: Record<Liquid['model'], string> = {
  ideal: 'model formation',
  nrtl: 'model formation tau a b energy energyUnit G alpha',
  uniquac: 'model formation tau a b energy energyUnit r q qPrime',
};

type Sign = 'any' | 'positive' | 'nonnegative';

/** A fault at a key, before its place in a file is known. */
class KeyFault extends Error {
  constructor(
    readonly path: KeyPath,
    readonly fault: string,
    readonly remedy: string,
  ) {
    super(fault);
  }
}

/** Throws an InputError that names the first faulty key. `locate` finds a key's place in the user's file. */
export function checkMixture(mixture: Mixture, locate?: (path: KeyPath) => Origin | undefined): void {
  try {
    checkKeys([], mixture, MIXTURE_KEYS);
    checkHeader(mixture);
    const size = checkComponents(mixture);
    checkFeed(mixture, size);
    checkLiquid(mixture.liquid, size);
    checkConditions(mixture);
    checkVapor(mixture, size);
    checkElements(mixture, size);
    checkPhaseCap(mixture);
  } catch (error) {
    if (!(error instanceof KeyFault)) throw error;
    const key = error.path.map((step, k) => (typeof step === 'number' ? `[${step}]` : k ? `.${step}` : step)).join('');
    throw new InputError(`${key || 'the mixture'} ${error.fault}`, error.remedy, locate?.(error.path));
  }
}

function checkKeys(path: KeyPath, value: unknown, keys?: string): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new KeyFault(path, value === undefined ? 'is missing' : 'is not a mapping', 'Give it as keys with values');
  }
  const allowed = keys?.split(' ');
  for (const [key, entry] of Object.entries(value)) {
    if (allowed && entry !== undefined && !allowed.includes(key)) {
      throw new KeyFault([...path, key], 'is not a key here', suggest(key, allowed));
    }
  }
}

function checkNumber(path: KeyPath, value: unknown, sign: Sign): void {
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    throw new KeyFault(path, `is ${typeof value === 'string' ? `"${value}"` : String(value)}`, 'Give a finite number');
  }
  if (sign === 'positive' && value <= 0) throw new KeyFault(path, `is ${value}`, 'Give a positive number');
  if (sign === 'nonnegative' && value < 0) throw new KeyFault(path, `is negative (${value})`, 'Give zero or more');
}

function checkList(path: KeyPath, list: unknown, size: number, remedy: string): asserts list is unknown[] {
  if (!Array.isArray(list)) throw new KeyFault(path, list === undefined ? 'is missing' : 'is not a list', remedy);
  if (list.length !== size) {
    throw new KeyFault(path, `has ${list.length} ${list.length === 1 ? 'entry' : 'entries'}, not ${size}`, remedy);
  }
}

function checkVector(path: KeyPath, list: unknown, size: number, sign: Sign): asserts list is number[] {
  checkList(path, list, size, 'Give one number per component');
  for (let i = 0; i < size; i++) checkNumber([...path, i], list[i], sign);
}

function checkMatrix(path: KeyPath, matrix: unknown, size: number, sign: Sign, diagonal?: number): void {
  checkList(path, matrix, size, `Give a ${size} by ${size} matrix, one row per component`);
  for (const [i, row] of matrix.entries()) {
    checkVector([...path, i], row, size, 'any');
    if (diagonal !== undefined && row[i] !== diagonal) {
      throw new KeyFault([...path, i, i], `is ${row[i]}`, `Write ${diagonal} on the diagonal`);
    }
    checkVector([...path, i], row, size, sign);
  }
}

function checkHeader(mixture: Mixture): void {
  const format: unknown = mixture.format ?? 1;
  if (format !== 1) throw new KeyFault(['format'], `is ${JSON.stringify(format)}`, 'This release reads format 1');
  const wrong = (['name', 'description'] as const).find((key) => typeof (mixture[key] ?? '') !== 'string');
  if (wrong) throw new KeyFault([wrong], 'is not text', 'Put it in quotes');
}

function checkComponents({ components }: Mixture): number {
  if (!Array.isArray(components) || components.length < 1 || components.length > MAX_COMPONENTS) {
    throw new KeyFault(['components'], `is not a list of 1 to ${MAX_COMPONENTS} names`, 'List the components by name');
  }
  for (const [i, name] of components.entries()) {
    if (typeof name !== 'string' || !name.trim()) throw new KeyFault(['components', i], 'is not a name', 'Give text');
    if (components.indexOf(name) < i) {
      throw new KeyFault(['components', i], `repeats "${name}"`, 'Give each component a name of its own');
    }
  }
  return components.length;
}

function checkFeed({ feed }: Mixture, size: number): void {
  checkVector(['feed'], feed, size, 'nonnegative');
  if (totalMoles(feed) === 0) throw new KeyFault(['feed'], 'is all zero', 'Give some component a positive amount');
  const { smallest, largest } = FEED_RANGE;
  const i = feed.findIndex((moles) => moles !== 0 && (moles < smallest || moles > largest));
  if (i >= 0) throw new KeyFault(['feed', i], `is ${feed[i]}`, `Give 0, or ${smallest} to ${largest} mol`);
}

function checkLiquid(liquid: Liquid, size: number): void {
  checkKeys(['liquid'], liquid);
  if (!Object.hasOwn(LIQUID_KEYS, liquid.model)) {
    const model = String(liquid.model ?? 'missing');
    throw new KeyFault(['liquid', 'model'], `is ${model}`, suggest(model, Object.keys(LIQUID_KEYS)));
  }
  checkKeys(['liquid'], liquid, LIQUID_KEYS[liquid.model]);
  if (liquid.formation !== undefined) checkVector(['liquid', 'formation'], liquid.formation, size, 'any');
  if (liquid.model === 'ideal') return;
  checkInteractions(liquid, size);
  if (liquid.model === 'nrtl') return checkNonRandomness(liquid, size);
  checkVector(['liquid', 'r'], liquid.r, size, 'positive');
  checkVector(['liquid', 'q'], liquid.q, size, 'positive');
  if (liquid.qPrime !== undefined) checkVector(['liquid', 'qPrime'], liquid.qPrime, size, 'positive');
}

function checkInteractions(liquid: NrtlLiquid | UniquacLiquid, size: number): void {
  const given = (['tau', 'a', 'b', 'energy'] as const).filter((key) => liquid[key] !== undefined);
  const remedy = 'Give one of: tau; a and b; energy with energyUnit';
  if (given.length === 0) throw new KeyFault(['liquid', 'tau'], 'is missing', remedy);
  if (given.length > 1 && given.join() !== 'a,b') {
    throw new KeyFault(['liquid', given[given.length - 1]], `is given beside liquid.${given[0]}`, remedy);
  }
  for (const key of given) {
    const isFactor = key === 'tau' && liquid.model === 'uniquac';
    checkMatrix(['liquid', key], liquid[key], size, isFactor ? 'positive' : 'any', isFactor ? 1 : 0);
  }
  const unit = liquid.energyUnit;
  if (liquid.energy === undefined) {
    if (unit !== undefined) throw new KeyFault(['liquid', 'energyUnit'], 'is given without liquid.energy', remedy);
  } else if (unit === undefined || !Object.hasOwn(GAS_CONSTANT, unit)) {
    throw new KeyFault(['liquid', 'energyUnit'], `is ${unit ?? 'missing'}`, 'Give J/mol, cal/mol or K');
  }
}

function checkNonRandomness({ G, alpha }: NrtlLiquid, size: number): void {
  if ((G === undefined) === (alpha === undefined)) {
    throw new KeyFault(['liquid', 'alpha'], G ? 'is given beside liquid.G' : 'is missing', 'Give either alpha or G');
  }
  if (G !== undefined) checkMatrix(['liquid', 'G'], G, size, 'positive', 1);
  else if (Array.isArray(alpha)) checkMatrix(['liquid', 'alpha'], alpha, size, 'any');
  else checkNumber(['liquid', 'alpha'], alpha, 'any');
}

function checkConditions(mixture: Mixture): void {
  const dependent = temperatureDependentKey(mixture);
  if (mixture.temperature !== undefined) checkNumber(['temperature'], mixture.temperature, 'positive');
  else if (dependent) throw new KeyFault(['temperature'], `is missing, and ${dependent} needs it`, 'Give it in K');
  if (mixture.pressure !== undefined) checkNumber(['pressure'], mixture.pressure, 'positive');
  else if (mixture.vapor) throw new KeyFault(['pressure'], 'is missing, and the vapor needs it', 'Give it in Pa');
}

function checkVapor({ vapor, temperature = NaN }: Mixture, size: number): void {
  if (vapor === undefined) return;
  checkKeys(['vapor'], vapor, 'formation antoine');
  const { formation, antoine } = vapor;
  if ((formation === undefined) === (antoine === undefined)) {
    const fault = formation ? 'has both formation and antoine' : 'has neither formation nor antoine';
    throw new KeyFault(['vapor'], fault, 'Give one of them');
  }
  if (antoine === undefined) return checkVector(['vapor', 'formation'], formation, size, 'any');
  checkList(['vapor', 'antoine'], antoine, size, 'Give [A, B, C] for each component');
  for (const [i, constants] of antoine.entries()) {
    const path = ['vapor', 'antoine', i];
    checkList(path, constants, 3, 'Give [A, B, C]');
    checkVector(path, constants, 3, 'any');
    if (temperature + constants[2] <= 0) {
      throw new KeyFault(path, `has T + C <= 0 at ${temperature} K`, 'Give the constants for T in K and Psat in Pa');
    }
  }
}

function checkElements({ elements, components }: Mixture, size: number): void {
  if (elements === undefined) return;
  checkKeys(['elements'], elements);
  const rows = Object.entries(elements);
  if (rows.length > MAX_ELEMENTS) {
    throw new KeyFault(['elements'], `has ${rows.length} entries`, `Give at most ${MAX_ELEMENTS}`);
  }
  for (const [element, atoms] of rows) checkVector(['elements', element], atoms, size, 'nonnegative');
  const empty = components.find((_, i) => rows.every(([, atoms]) => atoms[i] === 0));
  if (empty !== undefined) {
    throw new KeyFault(['elements'], `gives "${empty}" no atoms`, 'Give an inert component an element of its own');
  }
}

function checkPhaseCap({ phases, vapor }: Mixture): void {
  if (phases === undefined) return;
  checkKeys(['phases'], phases, 'liquid');
  const fewest = vapor ? 0 : 1;
  if (phases.liquid !== undefined && !(Number.isInteger(phases.liquid) && phases.liquid >= fewest)) {
    throw new KeyFault(['phases', 'liquid'], `is ${phases.liquid}`, `Give a whole number, ${fewest} or more`);
  }
}
