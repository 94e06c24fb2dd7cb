/** The `column` section of a process file. */
import {
  compositionOf,
  fromSi,
  inSi,
  quantityText,
  SPECIFICATIONS,
  type ColumnCase,
  type ColumnFeed,
  type PressureProfile,
  type Setting,
  type Specification,
} from '../../../formulations/process/cases.js';
import { LARGEST_FLOW } from '../../../formulations/process/column.js';
import type { Fluid } from '../../../formulations/thermo/fluid.js';
import { totalMoles } from '../../../formulations/thermo/mixture.js';
import { indexOfComponent } from './components.js';
import type { ColumnFile } from './schema.js';
import type { Kind, SettingReader } from './settings.js';
import { FLOW, FRACTION, PRESSURE, readConditions, readFractions } from './streams.js';
import { pathText } from '../yaml/document.js';

type ColumnEntry = ColumnFile['column'];

const RATIO: Kind = { dimensions: ['number'], lower: 0, upper: LARGEST_FLOW / 2 };
const SHARE: Kind = { ...FRACTION, isOpen: true };
const KINDS: Readonly<Record<Specification['kind'], Kind>> = {
  refluxRatio: RATIO,
  boilupRatio: RATIO,
  distillate: FLOW,
  bottoms: FLOW,
  distillateToFeed: SHARE,
  bottomsToFeed: SHARE,
  reboilerDuty: { dimensions: ['power'], lower: 0, upper: Infinity },
  condenserDuty: { dimensions: ['power'], lower: 0, upper: Infinity },
  distillatePurity: SHARE,
  bottomsPurity: SHARE,
};
/** The overall balance of moles, or of heat, ties the members of each group to each other. */
const DEPENDENT: readonly (readonly Specification['kind'][])[] = [
  ['distillate', 'bottoms', 'distillateToFeed', 'bottomsToFeed'],
  ['reboilerDuty', 'condenserDuty'],
];

export function readColumn(reader: SettingReader, fluid: Fluid, entry: ColumnEntry): Omit<ColumnCase, 'name'> {
  const { stages, numberFrom = 'top', condenser = 'total' } = entry;
  if (fluid.components.length < 2)
    throw reader.document.error(['components'], 'a column needs two components or more', 'Add one');
  const pressure = readPressure(reader, entry.pressure);
  const feeds = entry.feeds.map((_, k) => readFeed(reader, fluid, entry, k));
  const specifications = readSpecifications(reader, fluid, entry);
  for (const specification of specifications) checkAgainstFeeds(reader, specification, feeds);
  return { fluid, stages, numberFrom, condenser, pressure, feeds, specifications };
}

function readPressure(reader: SettingReader, entry: ColumnEntry['pressure']): PressureProfile {
  const path = ['column', 'pressure'];
  if (typeof entry !== 'object') {
    const uniform = reader.setting('pressure', path, entry, PRESSURE);
    return { condenser: uniform, top: uniform, bottom: uniform, reboiler: uniform };
  }
  const read = (place: keyof PressureProfile, given: string | number): Setting =>
    reader.setting(`${place}Pressure`, [...path, place], given, PRESSURE);
  const [top, bottom] = [read('top', entry.top), read('bottom', entry.bottom)];
  const condenser = entry.condenser === undefined ? top : read('condenser', entry.condenser);
  const reboiler = entry.reboiler === undefined ? bottom : read('reboiler', entry.reboiler);
  [condenser, top, bottom, reboiler].reduce((above, below) => {
    if (inSi(below) >= inSi(above) * (1 - 1e-12)) return below;
    throw reader.document.error(
      path,
      `${below.name} is below ${above.name}`,
      'Let the pressure rise down the column, or the vapor cannot flow',
    );
  });
  return { condenser, top, bottom, reboiler };
}

function readFeed(
  reader: SettingReader,
  fluid: Fluid,
  { feeds, stages, numberFrom }: ColumnEntry,
  k: number,
): ColumnFeed {
  const [entry, path] = [feeds[k], ['column', 'feeds', k]];
  const stage = numberFrom === 'bottom' ? stages - entry.stage : entry.stage - 1;
  if (stage < 1 || stage >= stages) {
    const [first, last] = numberFrom === 'bottom' ? [1, stages - 1] : [2, stages];
    throw reader.document.error(
      [...path, 'stage'],
      `the feed cannot enter stage ${entry.stage}, which ${stage === 0 ? 'is the condenser' : 'does not exist'}`,
      `Choose a stage from ${first} to ${last}`,
    );
  }
  if ((entry.temperature === undefined) === (entry.vaporFraction === undefined)) {
    throw reader.document.error(
      path,
      `${pathText(path)} needs either temperature or vaporFraction`,
      'Give exactly one; "vaporFraction: 0" is a saturated liquid',
    );
  }
  const tag = k === 0 ? '' : String(k + 1);
  return {
    stage,
    flow: reader.setting(`feed${tag}Flow`, [...path, 'flow'], entry.flow, FLOW),
    fractions: readFractions(reader, fluid, path, entry, `z${tag}`),
    conditions: readConditions(reader, fluid, path, entry, `feed${tag}`),
  };
}

function readSpecifications(reader: SettingReader, { components }: Fluid, entry: ColumnEntry): Specification[] {
  const { document } = reader;
  const specifications = SPECIFICATIONS.flatMap((kind): Specification[] => {
    const [given, path] = [entry[kind], ['column', kind]];
    if (given === undefined) return [];
    if (typeof given !== 'object' || !('component' in given))
      return [{ kind, ...reader.setting(kind, path, given, KINDS[kind]) }];
    const component = indexOfComponent(document, [...path, 'component'], components, given.component);
    return [{ kind, component, ...reader.setting(kind, [...path, 'moleFraction'], given.moleFraction, KINDS[kind]) }];
  });
  const kinds = specifications.map(({ kind }) => kind);
  if (kinds.length !== 2) {
    const found = kinds.length === 0 ? 'none' : `${kinds.length}: ${kinds.join(', ')}`;
    throw document.error(
      ['column'],
      `a column takes two specifications, and this one has ${found}`,
      `Give two of ${SPECIFICATIONS.join(', ')}`,
    );
  }
  if (DEPENDENT.some((group) => kinds.every((kind) => group.includes(kind)))) {
    throw document.error(
      ['column', kinds[1]],
      `${kinds.join(' and ')} are tied by the overall balance, so they count as one specification`,
      'Replace one, by refluxRatio for example',
    );
  }
  return specifications;
}

function checkAgainstFeeds(
  { document }: SettingReader,
  specification: Specification,
  feeds: readonly ColumnFeed[],
): void {
  const { kind, unit, component } = specification;
  if (component !== undefined && feeds.every((feed) => compositionOf(feed)[component] === 0)) {
    throw document.error(
      ['column', kind, 'component'],
      `${kind} is that of a component which no feed holds`,
      'Name another, or add it to a feed',
    );
  }
  const total = totalMoles(feeds.map(({ flow }) => inSi(flow)));
  if ((kind === 'distillate' || kind === 'bottoms') && inSi(specification) >= total) {
    const feed = quantityText({ value: fromSi(total, unit), unit });
    throw document.error(
      ['column', kind],
      `${kind} is ${quantityText(specification)}, but the feed is only ${feed}`,
      `Make it less than ${feed}`,
    );
  }
}
