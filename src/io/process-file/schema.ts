/** The keys of flash and column files. docs/flash-and-column.md and docs/components.md describe them. */
import * as z from 'zod/mini';
import { VAPOR_PRESSURE_CORRELATIONS } from '../../../formulations/thermo/vapor-pressure.js';
import { HEADER, number, section, text } from '../yaml/schema.js';

const MOST_COMPONENTS = 40;
const MOST_STAGES = 2000;

const positive = z.pipe(number, z.number().check(z.positive()));
const count = (least: number, most: number): z.ZodMiniType<number, unknown> =>
  z.pipe(number, z.int().check(z.gte(least), z.lte(most)));
const quantity = z.union([z.string(), z.number()], 'Write a number with its unit, such as 1 atm');
const range = section({ from: quantity, to: quantity, step: z.optional(quantity), points: z.optional(count(2, 1e6)) });
/** One value, or several to be taken in turn. */
const series = z.union(
  [z.string(), z.number(), z.array(quantity).check(z.minLength(1)), range],
  'Write a value, a list of values, or {from, to, step}',
);

const fitted = { Tmin: z.optional(number), Tmax: z.optional(number) };
const antoine = section({
  A: number,
  B: positive,
  C: number,
  ...fitted,
  logarithm: z.optional(z.enum(['log10', 'ln'])),
  pressureUnit: z.string('Name the unit of pressure that the constants are for, such as mmHg'),
  temperatureUnit: z.string('Name the unit of temperature that the constants are for, such as degC'),
});

const component = section({
  name: text,
  cas: z.optional(text),
  source: z.optional(text),
  molarMass: z.optional(positive),
  Tc: z.optional(quantity),
  Pc: z.optional(quantity),
  omega: z.optional(number),
  antoine: z.optional(antoine),
  vaporPressureWide: z.optional(section({ A: number, B: number, C: number, D: number, E: number, ...fitted })),
  cpIdealGas: z.optional(section({ a: z.array(number).check(z.minLength(1), z.maxLength(10)), ...fitted })),
  Tb: z.optional(quantity),
  HvapTb: z.optional(quantity),
  uniquac: z.optional(section({ r: positive, q: positive, qPrime: z.optional(positive) })),
});

const bothWays = z.optional(
  z.tuple([number, number], 'Write two numbers: for (first, second), then for (second, first)'),
);
const pair = section({
  between: z.tuple([text, text], 'Name two components, such as [ethanol, water]'),
  tau: bothWays,
  a: bothWays,
  b: bothWays,
  energy: bothWays,
  energyUnit: z.optional(z.enum(['J/mol', 'cal/mol', 'K'])),
  alpha: z.optional(number),
  k: z.optional(number),
  estimated: z.optional(z.boolean()),
  source: z.optional(text),
});

const FLUID = {
  ...HEADER,
  components: z
    .array(z.union([text, component], 'Write a name, a CAS number, or a map of constants'))
    .check(z.minLength(1), z.maxLength(MOST_COMPONENTS)),
  properties: section({
    model: z.enum(['raoult', 'nrtl', 'uniquac', 'srk']),
    vaporPressure: z.optional(z.enum(VAPOR_PRESSURE_CORRELATIONS)),
    pairs: z.optional(z.array(pair)),
  }),
};

const STREAM = {
  composition: z.union(
    [z.array(number), z.record(z.string(), number)],
    'List the mole fractions, or give them by name',
  ),
  normalize: z.optional(z.boolean()),
};
const CONDITIONS = { temperature: z.optional(series), pressure: z.optional(series), vaporFraction: z.optional(series) };

const flash = section({ feed: section({ flow: z.optional(quantity), ...STREAM }), ...CONDITIONS });

const profile = section({
  condenser: z.optional(quantity),
  top: quantity,
  bottom: quantity,
  reboiler: z.optional(quantity),
});
const purity = z.optional(section({ component: text, moleFraction: series }));

const column = section({
  stages: count(3, MOST_STAGES),
  numberFrom: z.optional(z.enum(['top', 'bottom'])),
  condenser: z.optional(z.enum(['total', 'partial'])),
  pressure: z.union([z.string(), z.number(), profile], 'Write one pressure, or {top, bottom}'),
  feeds: z
    .array(section({ stage: count(1, MOST_STAGES), flow: series, ...STREAM, ...CONDITIONS }))
    .check(z.minLength(1)),
  refluxRatio: z.optional(series),
  boilupRatio: z.optional(series),
  distillate: z.optional(series),
  bottoms: z.optional(series),
  distillateToFeed: z.optional(series),
  bottomsToFeed: z.optional(series),
  reboilerDuty: z.optional(series),
  condenserDuty: z.optional(series),
  distillatePurity: purity,
  bottomsPurity: purity,
});

export const flashFileSchema = section({ ...FLUID, flash });
export const columnFileSchema = section({ ...FLUID, column });

export type FlashFile = z.output<typeof flashFileSchema>;
export type ColumnFile = z.output<typeof columnFileSchema>;
export type FluidEntry = Pick<FlashFile, 'components' | 'properties'>;
export type ComponentEntry = z.output<typeof component>;
export type PairEntry = z.output<typeof pair>;
export type SeriesEntry = z.output<typeof series>;
export type StreamEntry = Pick<FlashFile['flash']['feed'], keyof typeof STREAM>;
export type ConditionsEntry = Pick<FlashFile['flash'], keyof typeof CONDITIONS>;
