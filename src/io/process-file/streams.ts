/** The feeds of a process file: flow, composition and conditions. */
import { componentLabels, type Conditions, type Setting, type Stream } from '../../../formulations/process/cases.js';
import { PRESSURE_LIMITS } from '../../../formulations/process/flash.js';
import { temperatureLimits, type Fluid } from '../../../formulations/thermo/fluid.js';
import { totalMoles } from '../../../formulations/thermo/mixture.js';
import { indexOfComponent } from './components.js';
import type { ConditionsEntry, StreamEntry } from './schema.js';
import type { Kind, SettingReader } from './settings.js';
import { pathText, type Path, type SourceDocument } from '../yaml/document.js';

export const FRACTION: Kind = { dimensions: ['number'], lower: 0, upper: 1 };
export const PRESSURE: Kind = { dimensions: ['pressure'], ...PRESSURE_LIMITS };
export const FLOW: Kind = { dimensions: ['flow'], lower: 0, upper: Infinity, isOpen: true };

/** Mole fractions may miss 1 by what decimal notation loses, and no more. */
const SUM_TOLERANCE = 1e-9;

/** The parameters are named `${stem}_${component}`. */
export function readFractions(
  reader: SettingReader,
  fluid: Fluid,
  feed: Path,
  entry: StreamEntry,
  stem: string,
): Stream['fractions'] {
  const path = [...feed, 'composition'];
  const given = moleFractionsOf(reader.document, fluid, path, entry);
  const labels = componentLabels(fluid);
  const fractions = given.slice(0, -1).map((value, i) => reader.setting(`${stem}_${labels[i]}`, path, value, FRACTION));
  const total = totalMoles(fractions.map(({ value }) => value));
  if (total <= 1 + 4 * Number.EPSILON) return fractions;
  const names = fractions.map(({ name }) => name).join(', ');
  throw reader.document.error(
    path,
    `${names} sum to ${total}, which is above 1`,
    'Lower one; the last component takes the rest',
  );
}

function moleFractionsOf(document: SourceDocument, { components }: Fluid, path: Path, entry: StreamEntry): number[] {
  const { composition, normalize } = entry;
  const fault = (what: string, remedy: string): Error => document.error(path, `${pathText(path)} ${what}`, remedy);
  let amounts = composition;
  if (!Array.isArray(amounts)) {
    const named = Object.entries(amounts);
    const places = named.map(([name]) => indexOfComponent(document, [...path, name], components, name));
    const repeated = places.find((place, k) => places.indexOf(place) < k);
    if (repeated !== undefined) throw fault(`gives ${components[repeated].name} twice`, 'Remove one');
    amounts = components.map((_, i) => named[places.indexOf(i)]?.[1] ?? 0);
  }
  if (amounts.length !== components.length)
    throw fault(`has ${amounts.length} entries for ${components.length} components`, 'Give one mole fraction for each');
  const negative = amounts.findIndex((amount) => amount < 0);
  if (negative >= 0) throw fault(`has ${amounts[negative]} of ${components[negative].name}`, 'Give zero or more');
  const total = totalMoles(amounts);
  if (total > 0 && total < Infinity && (normalize || Math.abs(total - 1) <= SUM_TOLERANCE))
    return amounts.map((amount) => amount / total);
  throw fault(
    `sums to ${Number(total.toPrecision(12))}, not 1`,
    total === 0
      ? 'Give some component a share'
      : 'Correct the mole fractions, or add "normalize: true" to have them rescaled',
  );
}

/** The parameters are named by the keys, after `prefix` if there is one: `temperature`, `feedTemperature`. */
export function readConditions(
  reader: SettingReader,
  fluid: Fluid,
  path: Path,
  entry: ConditionsEntry,
  prefix = '',
): Conditions {
  const read = (key: keyof Conditions, kind: Kind): Setting | undefined => {
    const name = prefix ? prefix + key[0].toUpperCase() + key.slice(1) : key;
    return entry[key] === undefined ? undefined : reader.setting(name, [...path, key], entry[key], kind);
  };
  return {
    temperature: read('temperature', { dimensions: ['temperature'], ...temperatureLimits(fluid) }),
    pressure: read('pressure', PRESSURE),
    vaporFraction: read('vaporFraction', FRACTION),
  };
}
