/** Lists the alternatives that the logic allows, by a depth-first search that drops a branch once a rule fails. */
import type { Sym } from '../../../ad/graph.js';
import { atomsOf, type Proposition } from '../../../formulations/model/logic.js';
import { hasEquations } from './reduce.js';
import type { Alternative, Choice, Scope, System } from './system.js';

/** Undefined while it depends on an atom that is undecided. */
type Truth = boolean | undefined;

const STEPS_BETWEEN_PAUSES = 1000;

function truthOf(proposition: Proposition, truthOfAtom: (atom: Sym) => Truth): Truth {
  if (proposition.kind === 'symbol') return truthOfAtom(proposition);
  const values = proposition.args.map((arg) => truthOf(arg, truthOfAtom));
  if (proposition.kind === 'implies' && values[0] !== undefined) values[0] = !values[0];
  const [fewest, most] = trueCountsOf(proposition);
  const sure = values.filter((value) => value === true).length;
  const possible = values.filter((value) => value !== false).length;
  const isWithin = sure > most || possible < fewest ? false : sure >= fewest && possible <= most ? true : undefined;
  return proposition.kind === 'iff' && isWithin !== undefined ? !isWithin : isWithin;
}

/**
 * Every connective limits how many of its arguments are true. For `implies` the first argument counts when it is
 * false, and `iff` holds when the count is outside the limits.
 */
export function trueCountsOf(proposition: Exclude<Proposition, Sym>): [fewest: number, most: number] {
  const all = proposition.args.length;
  const count = 'count' in proposition ? proposition.count : 0;
  // prettier-ignore
  const limits: Record<typeof proposition.kind, [number, number]> = {
    not: [0, 0], and: [all, all], or: [1, all], implies: [1, all], xor: [1, 1], iff: [1, 1],
    atleast: [count, all], atmost: [0, count], exactly: [count, count],
  };
  return limits[proposition.kind];
}

interface Level {
  readonly choice: Choice;
  readonly parent?: { readonly choice: string; readonly option: string };
}

function levelsOf({ choices }: Scope, parent?: Level['parent']): Level[] {
  return choices.flatMap((choice) => [
    { choice, parent },
    ...choice.options.flatMap((option) => levelsOf(option, { choice: choice.name, option: option.name })),
  ]);
}

function rulesByChoice({ rules, atoms }: System): Map<string | undefined, Set<Proposition>> {
  const watchers = new Map<string | undefined, Set<Proposition>>();
  for (const rule of rules) {
    for (const choice of atomsOf(rule).map((atom) => atoms.get(atom)?.choice))
      watchers.set(choice, (watchers.get(choice) ?? new Set()).add(rule));
  }
  return watchers;
}

/**
 * With `patterns`, choices without equations get just one setting that the logic allows. Between results it yields
 * undefined now and then, so that the caller can stop.
 */
export function* alternativesOf(system: System, which: 'all' | 'patterns'): Generator<Alternative | undefined> {
  const isVaried = ({ choice }: Level): boolean => which === 'all' || hasEquations(choice);
  const given = levelsOf(system);
  const varied = given.filter(isVaried);
  const levels = [...varied, ...given.filter((level) => !isVaried(level))];
  const watchers = rulesByChoice(system);

  /** Null for a choice whose parent is off. */
  const decided = new Map<string, string | null>();
  const truthOfAtom = (atom: Sym): Truth => {
    const meaning = system.atoms.get(atom);
    if (!meaning) return false;
    return decided.has(meaning.choice) ? decided.get(meaning.choice) === meaning.option : undefined;
  };
  const breaksOne = (rules: Iterable<Proposition> = []): boolean =>
    [...rules].some((rule) => truthOf(rule, truthOfAtom) === false);
  if (breaksOne(system.rules)) return;

  const tried = new Int32Array(levels.length);
  let depth = 0;
  const retreatTo = (target: number): void => {
    for (depth = Math.min(depth, levels.length - 1); depth > target; depth--) {
      decided.delete(levels[depth].choice.name);
      tried[depth] = 0;
    }
  };
  for (let steps = 1; depth >= 0; steps++) {
    if (steps % (STEPS_BETWEEN_PAUSES + levels.length) === 0) yield undefined;
    if (depth === levels.length) {
      yield new Map([...decided].filter((entry): entry is [string, string] => entry[1] !== null));
      retreatTo(varied.length - 1);
      continue;
    }
    const { choice, parent } = levels[depth];
    const isOff = parent !== undefined && decided.get(parent.choice) !== parent.option;
    if (tried[depth] === (isOff ? 1 : choice.options.length)) {
      retreatTo(depth - 1);
      continue;
    }
    decided.set(choice.name, isOff ? null : choice.options[tried[depth]].name);
    tried[depth]++;
    if (!breaksOne(watchers.get(choice.name))) depth++;
  }
}
