/** From arrays in a program's order to names. */
import { isBound } from './program/conditions.js';
import type { ParametricProgram } from './program/program.js';
import type { ByName, ByParameter } from './result.js';

/** Writing a longer table by name costs more than computing it, so that waits until the table is read. */
const LONGEST_EAGER = 1000;

export function conditionNames({ conditions }: ParametricProgram, indices: readonly number[]): string[] {
  return indices.map((i) => conditions[i].name);
}

export function variableNames({ model }: ParametricProgram, indices: readonly number[]): string[] {
  return indices.map((j) => model.variables[j].name);
}

/** The values at `indices`, by default the first ones, under the names of the items there. */
export function byName(
  items: readonly { readonly name: string }[],
  values: ArrayLike<number>,
  indices?: readonly number[],
): ByName {
  // Without a prototype, any name is an ordinary key.
  const record = Object.create(null) as Record<string, number>;
  if (indices) for (const i of indices) record[items[i].name] = values[i] + 0;
  else for (let i = 0; i < items.length; i++) record[items[i].name] = values[i] + 0;
  return Object.setPrototypeOf(record, Object.prototype) as ByName;
}

/** `byName` for each parameter and its column. A long table is an own, enumerable getter until it is first read. */
export function tablesByName(
  parameters: readonly { readonly name: string }[],
  items: readonly { readonly name: string }[],
  columns: readonly Float64Array[],
  indices?: readonly number[],
): ByParameter {
  const tables = {};
  const plain = { enumerable: true, configurable: true };
  parameters.forEach(({ name }, k) => {
    let table: ByName | undefined;
    // A frozen result keeps the getter, and `table` still makes each read the same object.
    const set = (value: ByName): boolean => Reflect.defineProperty(tables, name, { ...plain, writable: true, value });
    const get = (): ByName => {
      set((table ??= byName(items, columns[k], indices)));
      return table;
    };
    if ((indices ?? items).length <= LONGEST_EAGER) get();
    else Object.defineProperty(tables, name, { ...plain, get, set });
  });
  return tables;
}

/** The conditions whose multipliers a result shows: every constraint, and the tight bounds of variables that move. */
export function shownConditions(
  program: ParametricProgram,
  isTight: ArrayLike<number>,
): { constraints: number[]; bounds: number[] } {
  const shown = { constraints: [] as number[], bounds: [] as number[] };
  program.conditions.forEach((condition, i) => {
    if (!isBound(condition)) shown.constraints.push(i);
    else if (isTight[i] && !program.isHeld[condition.variable]) shown.bounds.push(i);
  });
  return shown;
}

/** The keys `multipliers`, `boundMultipliers` and `active` of a result. */
export function describeActiveSet(
  program: ParametricProgram,
  isTight: ArrayLike<number>,
  multipliers: Float64Array,
): { multipliers: ByName; boundMultipliers: ByName; active: string[] } {
  const { conditions, held, model } = program;
  const { constraints, bounds } = shownConditions(program, isTight);
  const isListed = (i: number): boolean => !conditions[i].isEquality || held.zeroSides.has(conditions[i].name);
  const active = [...constraints.filter((i) => isTight[i] && isListed(i)), ...bounds];
  return {
    multipliers: model.objective ? byName(conditions, multipliers, constraints) : {},
    boundMultipliers: model.objective ? byName(conditions, multipliers, bounds) : {},
    active: conditionNames(program, active),
  };
}

/** Multipliers in the program's order; 0 for a name that is not given. */
export function multipliersFrom(
  { conditions }: ParametricProgram,
  { multipliers = {}, boundMultipliers = {} }: { multipliers?: ByName; boundMultipliers?: ByName },
): Float64Array {
  const values = new Float64Array(conditions.length);
  conditions.forEach((condition, i) => {
    const value = (isBound(condition) ? boundMultipliers : multipliers)[condition.name];
    if (Number.isFinite(value)) values[i] = value;
  });
  return values;
}
