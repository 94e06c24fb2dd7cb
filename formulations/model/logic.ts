import { InputError, describeValue } from '../../ad/errors.js';
import type { Sym } from '../../ad/graph.js';

/** A statement about terms and binary variables. An empty `and` is true, and an empty `or` false. */
export type Proposition = Sym | Connective | Count;

/** `not` has one argument; `xor`, `implies` and `iff` have two. */
export interface Connective {
  readonly kind: 'not' | 'and' | 'or' | 'xor' | 'implies' | 'iff';
  readonly args: readonly Proposition[];
}

export interface Count {
  readonly kind: 'atleast' | 'atmost' | 'exactly';
  readonly count: number;
  readonly args: readonly Proposition[];
}

type Propositions = (Proposition | readonly Proposition[])[];

export const not = (a: Proposition): Proposition => ({ kind: 'not', args: [a] });
export const and = (...args: Propositions): Proposition => ({ kind: 'and', args: args.flat() });
export const or = (...args: Propositions): Proposition => ({ kind: 'or', args: args.flat() });
export const xor = (a: Proposition, b: Proposition): Proposition => ({ kind: 'xor', args: [a, b] });
export const implies = (a: Proposition, b: Proposition): Proposition => ({ kind: 'implies', args: [a, b] });
export const iff = (a: Proposition, b: Proposition): Proposition => ({ kind: 'iff', args: [a, b] });

function counting(kind: Count['kind']): (count: number, ...args: Propositions) => Proposition {
  return (count, ...args) => {
    if (Number.isInteger(count) && count >= 0) return { kind, count, args: args.flat() };
    throw new InputError(`the count of ${kind} is ${count}`, 'Give a whole number that is not negative');
  };
}

export const atleast = counting('atleast');
export const atmost = counting('atmost');
export const exactly = counting('exactly');

export function checkProposition(proposition: Proposition): void {
  if (proposition?.kind === 'symbol') return;
  if (Array.isArray(proposition?.args)) return proposition.args.forEach(checkProposition);
  const remedy = 'Join terms and binary variables with and, or, not, implies and so on, and check the names of terms';
  throw new InputError(`expected a proposition, but found ${describeValue(proposition)}`, remedy);
}

/** The terms and binary variables in a proposition, with repeats. */
export function atomsOf(proposition: Proposition): Sym[] {
  return proposition.kind === 'symbol' ? [proposition] : proposition.args.flatMap(atomsOf);
}

export function isTrue(proposition: Proposition, holds: (atom: Sym) => boolean): boolean {
  if (proposition.kind === 'symbol') return holds(proposition);
  const values = proposition.args.map((arg) => isTrue(arg, holds));
  const trues = values.filter(Boolean).length;
  switch (proposition.kind) {
    case 'not':
      return trues === 0;
    case 'and':
      return trues === values.length;
    case 'or':
      return trues > 0;
    case 'xor':
      return values[0] !== values[1];
    case 'implies':
      return !values[0] || values[1];
    case 'iff':
      return values[0] === values[1];
    case 'atleast':
      return trues >= proposition.count;
    case 'atmost':
      return trues <= proposition.count;
    case 'exactly':
      return trues === proposition.count;
  }
}

/** The proposition with each atom replaced. */
export function mapAtoms(proposition: Proposition, replace: (atom: Sym) => Proposition): Proposition {
  if (proposition.kind === 'symbol') return replace(proposition);
  return { ...proposition, args: proposition.args.map((arg) => mapAtoms(arg, replace)) };
}
