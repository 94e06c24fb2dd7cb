/** The mixture as the user gave it, turned into intervals that enclose the parameters of its Gibbs energy. */
import { demand, LIMITS, quote, readList, readNumber, readObject, readVector } from './certificate.js';
import { add, around, div, exact, exp, log, mul, neg, ONE, sub, ZERO, type Interval } from './interval.js';

/** (w'x) f(a'x / b'x), where f is the logarithm or the identity. b is positive, and so is a under a logarithm. */
export interface Term {
  readonly w: readonly Interval[];
  readonly a: readonly Interval[];
  readonly b: readonly Interval[];
  readonly isLogarithm: boolean;
}

/** G/RT of a mole of one phase: linear'x + sum x ln x + the terms. */
export interface Energy {
  readonly linear: readonly Interval[];
  readonly terms: readonly Term[];
}

export interface Problem {
  readonly feed: readonly number[];
  /** A state n must have balances * n = balances * feed. */
  readonly balances: readonly (readonly number[])[];
  readonly reacts: boolean;
  readonly liquid: Energy;
  readonly vapor?: Energy;
  readonly mostLiquids: number;
}

type Fields = Record<string, unknown>;
type Matrix = Interval[][];

const MIXTURE_KEYS = 'format name description components feed temperature pressure liquid vapor elements phases';
const INTERACTION_KEYS = 'model formation tau a b energy energyUnit';
const JOULE_GAS_CONSTANT = around(8.31446261815324);
const GAS_CONSTANT = new Map<unknown, Interval>([
  ['J/mol', JOULE_GAS_CONSTANT],
  ['cal/mol', div(JOULE_GAS_CONSTANT, around(4.184))],
  ['K', ONE],
]);
const STANDARD_PRESSURE = exact(101325);
const HALF_COORDINATION = exact(5);

export function readProblem(value: unknown): Problem {
  const mixture = readObject(value, 'the mixture', MIXTURE_KEYS);
  demand((mixture.format ?? 1) === 1, 'the mixture has an unknown format');
  const size = readList(mixture.components, 'components', 1, LIMITS.components).length;
  const feed = readVector(mixture.feed, 'feed', size);
  demand(Math.min(...feed) >= 0 && Math.max(...feed) > 0, 'the feed is negative or empty');
  const liquid = readObject(mixture.liquid, 'liquid');
  const formation = vector(liquid.formation ?? feed.map(() => 0), 'liquid.formation', size);
  const cap = readObject(mixture.phases ?? {}, 'phases', 'liquid').liquid;
  return {
    feed,
    balances: readBalances(mixture.elements, size),
    reacts: mixture.elements !== undefined,
    liquid: readLiquid(liquid, formation, mixture.temperature),
    vapor: mixture.vapor === undefined ? undefined : { linear: readVapor(mixture, formation), terms: [] },
    mostLiquids: cap === undefined ? Infinity : readNumber(cap, 'phases.liquid'),
  };
}

function vector(value: unknown, name: string, size: number): Interval[] {
  return readVector(value, name, size).map(around);
}

function matrix(value: unknown, name: string, size: number, diagonal?: number): Matrix {
  const rows = readList(value, name, size).map((row) => readVector(row, name, size));
  demand(diagonal === undefined || rows.every((row, i) => row[i] === diagonal), `${name} has a wrong diagonal`);
  return rows.map((row) => row.map(around));
}

function positive(value: unknown, name: string): Interval {
  demand(readNumber(value, name) > 0, `${name} is not positive`);
  return around(value as number);
}

function table<T>(size: number, entry: (i: number, j: number) => T): T[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

function readBalances(elements: unknown, size: number): number[][] {
  if (elements === undefined) return table(size, (i, j) => (i === j ? 1 : 0));
  const entries = Object.entries(readObject(elements, 'elements'));
  demand(entries.length <= LIMITS.elements, `there are more than ${LIMITS.elements} elements`);
  const rows = entries.map(([element, atoms]) => readVector(atoms, `the element ${quote(element)}`, size));
  for (let i = 0; i < size; i++) {
    demand(rows.every((row) => row[i] >= 0) && rows.some((row) => row[i] > 0), `component ${i} has no valid atoms`);
  }
  return rows;
}

function readLiquid(liquid: Fields, formation: Interval[], temperature: unknown): Energy {
  if (liquid.model === 'ideal') {
    readObject(liquid, 'liquid', 'model formation');
    return { linear: formation, terms: [] };
  }
  demand(liquid.model === 'nrtl' || liquid.model === 'uniquac', 'liquid.model is not nrtl, uniquac or ideal');
  const tau = readTau(liquid, formation.length, temperature);
  const energy = liquid.model === 'nrtl' ? nrtl(liquid, formation, tau) : uniquac(liquid, formation, tau);
  for (const { a, b, isLogarithm } of energy.terms) {
    const factors = isLogarithm ? [...a, ...b] : b;
    demand(
      factors.every(({ lo }) => lo > 0),
      'a parameter of the liquid that must be positive is not, or is out of range',
    );
  }
  return energy;
}

function readTau(liquid: Fields, size: number, temperature: unknown): Matrix {
  const isNrtl = liquid.model === 'nrtl';
  const forms = [liquid.tau, liquid.a ?? liquid.b, liquid.energy].filter((form) => form !== undefined);
  demand(forms.length === 1, 'the liquid needs exactly one of tau, a and b, and energy');
  demand(liquid.energy !== undefined || liquid.energyUnit === undefined, 'liquid.energyUnit is given without energy');
  if (liquid.tau !== undefined) return matrix(liquid.tau, 'liquid.tau', size, isNrtl ? 0 : 1);
  let exponent = table(size, () => ZERO);
  const include = (key: string, divisor: Interval, operation: typeof add): void => {
    const entries = matrix(liquid[key], `liquid.${key}`, size, 0);
    exponent = table(size, (i, j) => operation(exponent[i][j], div(entries[i][j], divisor)));
  };
  if (liquid.a !== undefined) include('a', ONE, add);
  if (liquid.b !== undefined) include('b', positive(temperature, 'temperature'), add);
  if (liquid.energy !== undefined) {
    const gasConstant = GAS_CONSTANT.get(liquid.energyUnit);
    demand(gasConstant, 'liquid.energyUnit is not J/mol, cal/mol or K');
    include('energy', mul(gasConstant, positive(temperature, 'temperature')), isNrtl ? add : sub);
  }
  return isNrtl ? exponent : table(size, (i, j) => exp(exponent[i][j]));
}

/** gE/RT = sum_i x_i (sum_j tau_ji G_ji x_j) / (sum_j G_ji x_j) */
function nrtl(liquid: Fields, formation: Interval[], tau: Matrix): Energy {
  const { G: givenG, alpha: givenAlpha } = readObject(liquid, 'liquid', `${INTERACTION_KEYS} G alpha`);
  demand((givenG === undefined) !== (givenAlpha === undefined), 'the liquid needs exactly one of G and alpha');
  const size = tau.length;
  const fromAlpha = (): Matrix => {
    const alpha = matrix(Array.isArray(givenAlpha) ? givenAlpha : table(size, () => givenAlpha), 'liquid.alpha', size);
    return table(size, (i, j) => exp(neg(mul(alpha[i][j], tau[i][j]))));
  };
  const G = givenG === undefined ? fromAlpha() : matrix(givenG, 'liquid.G', size, 1);
  const terms = tau.map((_, i) => ({
    w: tau.map((_, j) => (j === i ? ONE : ZERO)),
    a: tau.map((_, j) => mul(tau[j][i], G[j][i])),
    b: tau.map((_, j) => G[j][i]),
    isLogarithm: false,
  }));
  return { linear: formation, terms };
}

/**
 * With R = r'x, Q = q'x, P = p'x and p for qPrime:
 * gE/RT = sum_i x_i [ln r_i + 5 q_i ln(q_i / r_i)] - ln R + 5 Q ln(R / Q) - sum_i p_i x_i ln(sum_j p_j tau_ji x_j / P)
 */
function uniquac(liquid: Fields, formation: Interval[], tau: Matrix): Energy {
  readObject(liquid, 'liquid', `${INTERACTION_KEYS} r q qPrime`);
  const r = vector(liquid.r, 'liquid.r', tau.length);
  const q = vector(liquid.q, 'liquid.q', tau.length);
  const p = vector(liquid.qPrime ?? liquid.q, 'liquid.qPrime', tau.length);
  const area = q.map((qi) => mul(HALF_COORDINATION, qi));
  const linear = formation.map((f, i) => add(add(f, log(r[i])), mul(area[i], log(div(q[i], r[i])))));
  const terms = [
    { w: r.map(() => neg(ONE)), a: r, b: r.map(() => ONE) },
    { w: area, a: r, b: q },
    ...p.map((_, i) => ({
      w: p.map((pj, j) => (j === i ? neg(pj) : ZERO)),
      a: p.map((pj, j) => mul(pj, tau[j][i])),
      b: p,
    })),
  ];
  return { linear, terms: terms.map(({ w, a, b }) => ({ w, a, b, isLogarithm: true })) };
}

/** G/RT of each pure gas: formation + ln(P / 101325), or the liquid's formation + ln(P / Psat). */
function readVapor(mixture: Fields, liquidFormation: Interval[]): Interval[] {
  const { formation, antoine } = readObject(mixture.vapor, 'vapor', 'formation antoine');
  demand((formation === undefined) !== (antoine === undefined), 'the vapor needs exactly one of formation and antoine');
  const size = liquidFormation.length;
  const pressure = positive(mixture.pressure, 'pressure');
  if (formation !== undefined) {
    return vector(formation, 'vapor.formation', size).map((f) => add(f, log(div(pressure, STANDARD_PRESSURE))));
  }
  const temperature = positive(mixture.temperature, 'temperature');
  return readList(antoine, 'vapor.antoine', size).map((constants, i) => {
    const [A, B, C] = vector(constants, 'vapor.antoine', 3);
    demand(add(temperature, C).lo > 0, 'vapor.antoine has T + C <= 0');
    const logSaturation = mul(log(exact(10)), sub(A, div(B, add(temperature, C))));
    return add(liquidFormation[i], sub(log(pressure), logSaturation));
  });
}

/** The energy of a phase that holds only the listed components, less the plane potentials'x over those. */
export function restrict(energy: Energy, components: readonly number[], potentials?: readonly Interval[]): Energy {
  const pick = (entries: readonly Interval[]): Interval[] => components.map((i) => entries[i]);
  return {
    linear: pick(energy.linear).map((entry, k) => (potentials ? sub(entry, potentials[k]) : entry)),
    terms: energy.terms.map(({ w, a, b, isLogarithm }) => ({ w: pick(w), a: pick(a), b: pick(b), isLogarithm })),
  };
}
