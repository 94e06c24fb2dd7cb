/** Quantities as engineers write them: `25 degC`, `760 mmHg`, `100 kmol/h`. */
import { InputError, nearestNames } from '../../ad/errors.js';
import { NO_UNIT, type Quantity, type Unit } from '../../formulations/process/cases.js';
import { parseNumber } from './numbers.js';

export type Dimension = 'temperature' | 'pressure' | 'amount' | 'flow' | 'power' | 'molar energy' | 'number';

/** For a result whose file has no quantity of the kind. */
export const DEFAULT_UNITS: Readonly<Record<'temperature' | 'pressure' | 'duty', Unit>> = {
  temperature: { symbol: 'K', factor: 1, offset: 0 },
  pressure: { symbol: 'kPa', factor: 1e3, offset: 0 },
  duty: { symbol: 'kW', factor: 1e3, offset: 0 },
};

type Factors = Readonly<Record<string, number>>;

const ATMOSPHERE = 101325;
const PSI = 6894.757293168361;
const MMHG = ATMOSPHERE / 760;
const AMOUNTS: Factors = { mol: 1, kmol: 1e3, mmol: 1e-3, lbmol: 453.59237, kgmol: 1e3 };
const SECONDS: Factors = { s: 1, min: 60, h: 3600, hr: 3600, d: 86400, day: 86400 };
/** The calorie is the thermochemical one, and the Btu that of the International Table. */
// prettier-ignore
const ENERGIES: Factors = {
  J: 1, kJ: 1e3, MJ: 1e6, GJ: 1e9, cal: 4.184, kcal: 4184, Mcal: 4.184e6, Gcal: 4.184e9,
  Btu: 1055.05585262, MMBtu: 1055.05585262e6,
};
// prettier-ignore
const PRESSURES: Factors = {
  Pa: 1, hPa: 100, kPa: 1e3, MPa: 1e6, bar: 1e5, bara: 1e5, mbar: 100, atm: ATMOSPHERE, mmHg: MMHG, torr: MMHG,
  psi: PSI, psia: PSI,
};

function unitsOf(factors: Factors, offset = 0): Unit[] {
  return Object.entries(factors).map(([symbol, factor]) => ({ symbol, factor, offset }));
}

function quotients(above: Factors, below: Factors): Unit[] {
  return Object.entries(above).flatMap(([top, size]) =>
    Object.entries(below).map(([bottom, per]) => ({ symbol: `${top}/${bottom}`, factor: size / per, offset: 0 })),
  );
}

const UNITS: Readonly<Record<Dimension, readonly Unit[]>> = {
  temperature: [
    ...unitsOf({ K: 1, degR: 5 / 9, R: 5 / 9 }),
    ...unitsOf({ degC: 1, C: 1 }, 273.15),
    ...unitsOf({ degF: 5 / 9, F: 5 / 9 }, (459.67 * 5) / 9),
  ],
  pressure: [...unitsOf(PRESSURES), ...unitsOf({ barg: 1e5, kPag: 1e3, psig: PSI }, ATMOSPHERE)],
  amount: unitsOf(AMOUNTS),
  flow: quotients(AMOUNTS, SECONDS),
  power: [...unitsOf({ W: 1, kW: 1e3, MW: 1e6 }), ...quotients(ENERGIES, SECONDS)],
  'molar energy': quotients(ENERGIES, AMOUNTS),
  number: [NO_UNIT],
};

const USUAL: Readonly<Record<Dimension, string>> = {
  temperature: 'K, degC, degF or degR',
  pressure: 'Pa, kPa, MPa, bar, barg, atm, mmHg, psia or psig',
  amount: 'mol, kmol or lbmol',
  flow: 'mol/s, kmol/h or lbmol/h',
  power: 'kW, MW, MJ/h, kcal/h or Btu/h',
  'molar energy': 'J/mol, kJ/mol or cal/mol',
  number: 'no unit',
};

const QUANTITY = /^([-+−–]?(?:\d+\.?\d*|\.\d+)(?:e[-+−]?\d+)?)\s*(.*)$/is;
const MASS_OR_VOLUME = /^(k?g|t|tonne|lb|m3|m\^3|l|gal)(\/|$)/i;

/** Letter case does not count, except in a leading m or M, which tells milli from mega. */
function isSpelled(symbol: string, typed: string): boolean {
  const isPrefixed = /^(m(mol|bar)|M(Pa|W|J|cal))/.test(symbol);
  return symbol.toLowerCase() === typed.toLowerCase() && (!isPrefixed || symbol[0] === typed[0]);
}

/** `what` names the place in the file, for messages. */
export function findUnit(written: string, dimensions: readonly Dimension[], what: string): Unit {
  const typed = written
    .replace(/º/g, '°')
    .normalize('NFKC')
    .replace(/\s+/g, '')
    .replace(/^°K$/, 'K')
    .replace('°', 'deg');
  const allowed = dimensions.flatMap((dimension) => UNITS[dimension]);
  const unit = allowed.find(({ symbol }) => isSpelled(symbol, typed));
  if (unit) return unit;
  const usual = dimensions.map((dimension) => USUAL[dimension]).join(', or ');
  if (typed === '') throw new InputError(`${what} has no unit`, `Add one, such as ${usual}`);
  if (dimensions.includes('flow') && MASS_OR_VOLUME.test(typed))
    throw new InputError(`${what} is in "${written}", which is not molar`, `Convert it to ${usual}`);
  const other = Object.entries(UNITS).find(([, units]) => units.some(({ symbol }) => isSpelled(symbol, typed)));
  if (other) throw new InputError(`${what} is in "${written}", a unit of ${other[0]}`, `Use ${usual}`);
  const [nearest] = nearestNames(typed, allowed.map(({ symbol }) => symbol).filter(Boolean));
  const remedy = nearest ? `Write "${nearest}" if that is what you meant, or use ${usual}` : `Use ${usual}`;
  throw new InputError(`${what} has the unknown unit "${written}"`, remedy);
}

export function parseQuantity(given: string | number, dimensions: readonly Dimension[], what: string): Quantity {
  const [, digits = '', rest = ''] = QUANTITY.exec(String(given).trim()) ?? [];
  const value = parseNumber(digits);
  if (value === undefined)
    throw new InputError(`${what} cannot be "${given}"`, `Write a number with ${USUAL[dimensions[0]]}`);
  if (/^[,.'’]?\d/.test(rest))
    throw new InputError(`${what} cannot be "${given}"`, 'Write decimals with a point, and no thousands separators');
  return { value, unit: findUnit(rest, dimensions, what) };
}
