/** A flash or a column as checked data, from which models are built. */
import type { Expr } from '../../ad/graph.js';
import { add, scale } from '../../ad/sum.js';
import type { Model } from '../model/model.js';
import type { Fluid } from '../thermo/fluid.js';

/** A number in this unit, times `factor`, plus `offset`, is in K, Pa, mol, mol/s or W. */
export interface Unit {
  readonly symbol: string;
  readonly factor: number;
  readonly offset: number;
}

export const NO_UNIT: Unit = { symbol: '', factor: 1, offset: 0 };

export interface Quantity {
  readonly value: number;
  readonly unit: Unit;
}

/** A number that the user gave. It becomes the model's parameter `name`, in the user's unit. */
export interface Setting extends Quantity {
  readonly name: string;
}

export const PROCESS_FORMS = ['disjunctive', 'pseudo-pressure'] as const;
export type ProcessForm = (typeof PROCESS_FORMS)[number];

export interface Stream {
  readonly flow: Setting;
  /** The mole fractions of all components but the last, which takes the rest. */
  readonly fractions: readonly Setting[];
}

/** Two of the three. */
export interface Conditions {
  readonly temperature?: Setting;
  readonly pressure?: Setting;
  readonly vaporFraction?: Setting;
}

interface ProcessCase {
  readonly name: string;
  readonly description?: string;
  readonly fluid: Fluid;
}

export interface FlashCase extends ProcessCase {
  readonly feed: Stream;
  readonly conditions: Conditions;
}

export interface ColumnFeed extends Stream {
  /** Counted from 0 at the condenser. */
  readonly stage: number;
  /** Without a pressure, the feed has that of its stage. */
  readonly conditions: Conditions;
}

export const SPECIFICATIONS = [
  'refluxRatio',
  'boilupRatio',
  'distillate',
  'bottoms',
  'distillateToFeed',
  'bottomsToFeed',
  'reboilerDuty',
  'condenserDuty',
  'distillatePurity',
  'bottomsPurity',
] as const;

export interface Specification extends Setting {
  readonly kind: (typeof SPECIFICATIONS)[number];
  /** The component of a purity. */
  readonly component?: number;
}

/** The trays' pressures go evenly from `top` to `bottom`. The same setting may stand in several places. */
export type PressureProfile = Readonly<Record<'condenser' | 'top' | 'bottom' | 'reboiler', Setting>>;

export interface ColumnCase extends ProcessCase {
  /** The condenser and the reboiler count. */
  readonly stages: number;
  readonly numberFrom: 'top' | 'bottom';
  readonly condenser: 'total' | 'partial';
  readonly pressure: PressureProfile;
  readonly feeds: readonly ColumnFeed[];
  /** Two. */
  readonly specifications: readonly Specification[];
}

export function inSi({ value, unit }: Quantity): number {
  return value * unit.factor + unit.offset;
}

export function fromSi(value: number, unit: Unit): number {
  return (value - unit.offset) / unit.factor;
}

/** The setting in SI units, as an expression of its parameter, which is declared if need be. */
export function declare(model: Model, { name, value, unit }: Setting): Expr {
  return add(scale(unit.factor, model.has(name) ? model.get(name) : model.parameter(name, value)), unit.offset);
}

export function compositionOf({ fractions }: Stream): number[] {
  const given = fractions.map(({ value }) => value);
  const rest = given.reduce((left, value) => left - value, 1);
  // What rounding leaves of an absent last component.
  return [...given, rest < 4 * Number.EPSILON ? 0 : rest];
}

export function settingsOf(point: FlashCase | ColumnCase): Setting[] {
  const ofStream = ({ flow, fractions }: Stream, { temperature, pressure, vaporFraction }: Conditions): Setting[] =>
    [flow, ...fractions, temperature, pressure, vaporFraction].filter((setting) => setting !== undefined);
  if ('feed' in point) return ofStream(point.feed, point.conditions);
  const { pressure, feeds, specifications } = point;
  return [...Object.values(pressure), ...feeds.flatMap((feed) => ofStream(feed, feed.conditions)), ...specifications];
}

/** `25 degC` */
export function quantityText({ value, unit }: Quantity, digits = 12): string {
  return `${Number(value.toPrecision(digits))} ${unit.symbol}`.trim();
}

/** The number that the user knows a stage by. */
export function stageNumber({ stages, numberFrom }: Pick<ColumnCase, 'stages' | 'numberFrom'>, index: number): number {
  return numberFrom === 'top' ? index + 1 : stages - index;
}

/** A stage's pressure as a weighted sum of the settings. */
export function pressureWeights({ stages, pressure }: ColumnCase, index: number): [Setting, number][] {
  if (index === 0) return [[pressure.condenser, 1]];
  if (index === stages - 1) return [[pressure.reboiler, 1]];
  if (pressure.top === pressure.bottom) return [[pressure.top, 1]];
  const depth = stages === 3 ? 1 / 2 : (index - 1) / (stages - 3);
  return [
    [pressure.top, 1 - depth],
    [pressure.bottom, depth],
  ];
}

/** The components' names as they appear in the names of variables and parameters: `n_butane`. */
export function componentLabels({ components }: Fluid): string[] {
  const labels = components.map(({ name }) => name.normalize().replace(/[^\p{L}\d]+/gu, '_'));
  return new Set(labels).size === labels.length ? labels : labels.map((label, i) => `${label}_${i + 1}`);
}
