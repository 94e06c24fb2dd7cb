/** The flags that several commands take, each declared once. */
import { Option, type Command } from 'commander';
import { InputError } from '../../ad/errors.js';
import type { ModelChanges } from '../../formulations/model/changes.js';
import type { RouteOptions } from '../analysis/options.js';
import type { LoadOptions } from '../io/load-model.js';
import { LINEAR_BACKENDS } from '../solvers/linear/program.js';
import { FileOption } from './file-flags.js';
import { assignmentsFlag, countFlag, listFlag, numberFlag } from './flag-values.js';

export interface SharedFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly set?: ReadonlyMap<string, number>;
  readonly timeLimit?: number;
  readonly report?: string;
}

export interface ModelFlags extends SharedFlags, ModelChanges {
  readonly form?: LoadOptions['form'];
}

/** By their heading in the help, and in its order. */
// prettier-ignore
const GROUPS = {
  'Changes for this run:': {
    set: () => new Option('--set <p=v>', 'change a parameter or a fixed variable; may be repeated').argParser(assignmentsFlag),
    pin: () => new Option('--pin <disjunction.term>', 'choose a term; may be repeated').argParser(listFlag),
    fix: () => new Option('--fix <x=v>', 'hold a variable at a value; may be repeated').argParser(assignmentsFlag),
    free: () => new Option('--free <x>', 'let a fixed variable move; may be repeated').argParser(listFlag),
    form: () => new Option('--form <form>', 'for a flash or a column: disjunctive, the default, or pseudo-pressure'),
  },
  'Method:': {
    formulation: () => new Option('--formulation <name>', 'big-m, hull, complementarity, mcp or native'),
    solver: () => new Option('--solver <name>', 'a solver, as "symopt compare" names them'),
    tighten: () => new Option('--no-tighten', 'keep the bounds as written when big-M or hull is formed'),
    perConstraintM: () => new Option('--per-constraint-m', 'find the least M for each constraint from the other terms'),
    lp: () => new Option('--lp <back-end>', 'the LP and MILP back-end; by default GLPK, then HiGHS for a hard MILP').choices(LINEAR_BACKENDS),
    gap: () => new Option('--gap <gap>', 'the gap at which a search ends: relative for a model, in G/RT per mole of feed for a mixture').argParser(numberFlag),
    tolerance: () => new Option('--tolerance <tolerance>', 'the convergence tolerance of local solvers').argParser(numberFlag),
    maxIterations: () => new Option('--max-iterations <count>', 'the iteration limit of local solvers').argParser(countFlag),
    timeLimit: () => new Option('--time-limit <seconds>', 'stop after this long, with the best answer so far').argParser(numberFlag),
    workers: () => new Option('--workers <count>', 'the number of threads; by default one for each core, where the work repays it').argParser(countFlag),
  },
  'Output:': {
    json: () => new Option('--json', 'print the result as JSON'),
    report: () => new FileOption('page', '--report <out.html>', 'also write a page with the tables, pictures and model'),
    quiet: () => new Option('--quiet', 'show no progress and no warnings'),
  },
};

type FlagName = { [Heading in keyof typeof GROUPS]: keyof (typeof GROUPS)[Heading] }[keyof typeof GROUPS];

/** Those of `applyChanges` and `LoadOptions`. */
export const MODEL_FLAGS = ['set', 'pin', 'fix', 'free', 'form'] as const;
/** Those of `routeOptionsOf`. */
export const ROUTE_FLAGS = ['tighten', 'perConstraintM', 'lp', 'gap', 'tolerance', 'maxIterations'] as const;
/** All that `solve` takes. */
export const SOLVE_FLAGS = [...MODEL_FLAGS, ...ROUTE_FLAGS, 'formulation', 'solver', 'timeLimit', 'report'] as const;

export const MODEL_ARGUMENT = 'a model file, an .nl file, a .ts or .js module, or - for standard input';
export const MODEL_OR_MIXTURE_ARGUMENT = `a mixture file, ${MODEL_ARGUMENT}`;
export const MIXTURE_SETTINGS = 'change temperature, pressure, feed[i] or an interaction such as tau[i,j]';

/** Adds `--json`, `--quiet` and the named flags. `descriptions` replace the usual ones. */
export function addFlags(
  command: Command,
  names: readonly FlagName[],
  descriptions: Partial<Record<FlagName, string>> = {},
): Command {
  const wanted = new Set<string>(['json', 'quiet', ...names]);
  for (const [heading, group] of Object.entries(GROUPS)) {
    for (const [name, create] of Object.entries(group).filter(([name]) => wanted.has(name))) {
      const option = create().helpGroup(heading);
      option.description = descriptions[name as FlagName] ?? option.description;
      command.addOption(option);
    }
  }
  return command;
}

export function routeOptionsOf(flags: RouteOptions): RouteOptions {
  // Commander makes `tighten` true when --no-tighten is absent, which is no choice of the user's.
  const tighten = flags.tighten === false ? false : undefined;
  return { ...Object.fromEntries(ROUTE_FLAGS.map((name) => [name, flags[name]])), tighten };
}

/** Refuses the named flags if they were given, since `subject` would ignore them. */
export function refuseFlags(command: Command, names: readonly string[], subject: string): void {
  const given = command.options.find(
    (option) =>
      names.includes(option.attributeName()) && command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (given) throw new InputError(`${given.long} does not apply to ${subject}`, 'Leave it out');
}

/** Refuses the shared flags that only a model takes, and `others`. */
export function refuseForMixture(command: Command, ...others: string[]): void {
  const shared = ['pin', 'fix', 'free', 'form', 'tighten', 'perConstraintM', 'tolerance', 'maxIterations'];
  refuseFlags(command, [...shared, ...others], 'a mixture');
}
