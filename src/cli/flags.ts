/** The flags that commands share. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../ad/errors.js';
import type { Model } from '../../formulations/model/model.js';
import type { RouteOptions } from '../analysis/run-route.js';
import type { LoadOptions } from '../io/load-model.js';
import { parseNumber } from '../io/numbers.js';

export interface SharedFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly set?: ReadonlyMap<string, number>;
  readonly timeLimit?: number;
}

export function numberFlag(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InvalidArgumentError('Give a finite number, with a point for decimals.');
  return value;
}

export function countFlag(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** For a flag that takes `a,b` and may be repeated. */
export function listFlag(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

/** For a flag that takes `p=1,q=2` and may be repeated. */
export function assignmentsFlag(text: string, earlier: ReadonlyMap<string, number> = new Map()): Map<string, number> {
  const assignments = new Map(earlier);
  // A comma inside brackets belongs to a name such as tau[0,1].
  for (const item of text.split(/,(?![^[]*\])/)) {
    const [name, value, ...rest] = item.split('=').map((part) => part.trim().normalize());
    if (!name || value === undefined || rest.length > 0)
      throw new InvalidArgumentError('Write NAME=NUMBER, with a point for decimals.');
    if (assignments.has(name)) throw new InvalidArgumentError(`It gives ${name} twice.`);
    assignments.set(name, numberFlag(value));
  }
  return assignments;
}

const SHARED: Readonly<Record<keyof SharedFlags, () => Option>> = {
  json: () => new Option('--json', 'print the result as JSON'),
  set: () =>
    new Option('--set <p=v>', 'change a parameter or a fixed variable; may be repeated').argParser(assignmentsFlag),
  timeLimit: () =>
    new Option('--time-limit <seconds>', 'stop after this long, with the best answer so far').argParser(numberFlag),
  quiet: () => new Option('--quiet', 'show no progress and no warnings'),
};

/** Adds the shared flags, except those named. */
export function addSharedFlags(command: Command, ...except: (keyof SharedFlags)[]): Command {
  for (const [key, option] of Object.entries(SHARED))
    if (!except.includes(key as keyof SharedFlags)) command.addOption(option());
  return command;
}

export function addBackendFlag(command: Command): Command {
  const description = 'the LP and MILP back-end; by default GLPK, then HiGHS for a hard MILP';
  return command.addOption(new Option('--lp <back-end>', description).choices(['glpk', 'highs']));
}

/** Adds the flags whose values are `RouteOptions`. */
export function addRouteFlags(command: Command): Command {
  return addBackendFlag(command)
    .option('--gap <gap>', 'the relative gap at which a search ends', numberFlag)
    .option('--tolerance <tolerance>', 'the convergence tolerance of local solvers', numberFlag)
    .option('--max-iterations <count>', 'the iteration limit of local solvers', countFlag)
    .option('--no-tighten', 'keep the bounds as written when big-M or hull is formed')
    .option('--per-constraint-m', 'find the least M for each constraint from the other terms');
}

export function routeOptionsOf({
  lp,
  gap,
  tolerance,
  maxIterations,
  tighten,
  perConstraintM,
}: RouteOptions): RouteOptions {
  return { lp, gap, tolerance, maxIterations, tighten, perConstraintM };
}

export interface ModelFlags extends SharedFlags {
  readonly form?: LoadOptions['form'];
  readonly pin?: readonly string[];
  readonly fix?: ReadonlyMap<string, number>;
  readonly free?: readonly string[];
}

/** Adds the flags that change a model for one run, beyond `--set`. */
export function addModelFlags(command: Command): Command {
  return command
    .option('--form <form>', 'for a flash or a column: disjunctive, the default, or pseudo-pressure')
    .option('--pin <disjunction.term>', 'choose a term; may be repeated', listFlag)
    .option('--fix <x=v>', 'hold a variable at a value; may be repeated', assignmentsFlag)
    .option('--free <x>', 'let a fixed variable move; may be repeated', listFlag);
}

/** Applies `--set`, `--pin`, `--fix` and `--free`. */
export function applyModelFlags(model: Model, { set, pin = [], fix, free = [] }: ModelFlags): Model {
  for (const [name, value] of set ?? []) {
    const variable = model.variables.find((each) => each.name === name);
    if (variable && !variable.fixed)
      throw new InputError(`${name} is a free variable, not a parameter`, `Hold it with --fix ${name}=${value}`);
    if (variable) model.fix(name, value);
    else model.set(name, value);
  }
  for (const name of free) model.free(name);
  for (const [name, value] of fix ?? []) model.fix(name, value);
  for (const term of pin) model.pin(term);
  return model;
}
