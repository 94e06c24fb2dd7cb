/** Plain functions that build expressions. Sums are in sum.ts. */
import { InputError } from './errors.js';
import { ONE, toExpr, type Expr, type Operand } from './graph.js';
import { call, type OperatorName } from './operators.js';
import { sum } from './sum.js';

type Unary = (x: Operand) => Expr;
type Operands = (Operand | readonly Operand[])[];

function unary(name: OperatorName): Unary {
  return (x) => call(name, x);
}

export const exp: Unary = unary('exp');
/** The natural logarithm. */
export const log: Unary = unary('log');
export const log10: Unary = unary('log10');
export const sqrt: Unary = unary('sqrt');
/** x log x, and 0 at 0. */
export const xlogx: Unary = unary('xlogx');
export const sin: Unary = unary('sin');
export const cos: Unary = unary('cos');
export const tan: Unary = unary('tan');
export const asin: Unary = unary('asin');
export const acos: Unary = unary('acos');
export const atan: Unary = unary('atan');
export const sinh: Unary = unary('sinh');
export const cosh: Unary = unary('cosh');
export const tanh: Unary = unary('tanh');
export const asinh: Unary = unary('asinh');
export const acosh: Unary = unary('acosh');
export const atanh: Unary = unary('atanh');
export const abs: Unary = unary('abs');
export const sign: Unary = unary('sign');
/** 1 where x > 0, else 0. */
export const step: Unary = unary('step');
export const floor: Unary = unary('floor');
export const ceil: Unary = unary('ceil');

function reduce(name: OperatorName, args: Operands): Expr {
  const operands = args.flat().map(toExpr);
  if (operands.length > 0) return operands.reduce((a, b) => call(name, a, b));
  if (name === 'mul') return ONE;
  throw new InputError(`${name} of nothing has no value`, 'Pass at least one argument');
}

/** The product of the arguments, each of which may be a list. */
export function mul(...factors: Operands): Expr {
  return reduce('mul', factors);
}

export function min(...args: Operands): Expr {
  return reduce('min', args);
}

export function max(...args: Operands): Expr {
  return reduce('max', args);
}

export function div(numerator: Operand, denominator: Operand): Expr {
  return call('div', numerator, denominator);
}

export function pow(base: Operand, exponent: Operand): Expr {
  return call('pow', base, exponent);
}

export function atan2(y: Operand, x: Operand): Expr {
  return call('atan2', y, x);
}

/** `then` where condition > 0, else `otherwise`. The branch not taken may be undefined. */
export function ifelse(condition: Operand, then: Operand, otherwise: Operand): Expr {
  return call('ifelse', condition, then, otherwise);
}

/** sum_i a[i] b[i]. */
export function dot(a: readonly Operand[], b: readonly Operand[]): Expr {
  if (a.length !== b.length) {
    throw new InputError(`dot was given lists of ${a.length} and ${b.length} entries`, 'Give lists of one length');
  }
  return sum(a.map((entry, i) => call('mul', entry, b[i])));
}
