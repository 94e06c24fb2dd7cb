/** The operator codes of the .nl format, and what each means in the expression graph. */
import { abs, div, floor, ifelse, max, min, mul, pow, sign, step } from '../../../ad/functions.js';
import { type Expr, isConstant } from '../../../ad/graph.js';
import { call, isOperation, type OperatorName, OPERATORS } from '../../../ad/operators.js';
import { add, linearCombination, neg, splitFactor, sub, sum } from '../../../ad/sum.js';

/** The operators that the format and the graph have in common, with a fixed number of operands. */
// prettier-ignore
export const COMMON_OPCODES = {
  mul: 2, div: 3, pow: 5, floor: 13, ceil: 14, abs: 15, tanh: 37, tan: 38, sqrt: 39, sinh: 40, sin: 41, log10: 42,
  log: 43, exp: 44, cosh: 45, cos: 46, atanh: 47, atan2: 48, atan: 49, asinh: 50, asin: 51, acosh: 52, acos: 53,
} as const satisfies Partial<Record<OperatorName, number>>;

// prettier-ignore
export const OPCODE = {
  plus: 0, minus: 1, remainder: 4, less: 6, min: 11, max: 12, negate: 16, or: 20, and: 21,
  lt: 22, le: 23, eq: 24, ge: 28, gt: 29, ne: 30, not: 34, if: 35, sum: 54, quotient: 55, round: 57, trunc: 58,
  piecewiseLinear: 64, forAll: 70, exists: 71,
} as const;

// prettier-ignore
export const REFUSED_OPCODES: Readonly<Record<number, string>> = {
  56: 'precision', 59: 'count', 60: 'numberof', 61: 'numberof', 62: 'atleast', 63: 'atmost', 65: 'symbolic if',
  66: 'exactly', 67: 'not atleast', 68: 'not atmost', 69: 'not exactly', 72: 'implies', 73: 'iff', 74: 'alldiff',
  75: 'not alldiff',
};

export interface Meaning {
  /** `listed`: the file gives the number of operands. */
  readonly arity: number | 'listed';
  readonly build: (operands: Expr[]) => Expr;
}

/** Conditions are expressions whose value is 0 or 1. */
const not = (condition: Expr): Expr => sub(1, condition);
const exceeds = (a: Expr, b: Expr): Expr => step(sub(a, b));
const isCondition = (node: Expr): boolean => isOperation(node, ['step', 'gate']);
/** Any number but 0 counts as true. */
const truth = (node: Expr): Expr => (isCondition(node) || isCondition(not(node)) ? node : step(abs(node)));
const all = (operands: Expr[]): Expr => operands.map(truth).reduce((a, b) => call('gate', a, b));
const some = (operands: Expr[]): Expr => not(all(operands.map((operand) => not(truth(operand)))));

function choose([given, then, otherwise]: Expr[]): Expr {
  const condition = truth(given);
  if (isOperation(condition, 'step')) return ifelse(condition.operands[0], then, otherwise);
  if (isOperation(not(condition), 'step')) return ifelse(not(condition).operands[0], otherwise, then);
  return ifelse(sub(condition, 0.5), then, otherwise);
}

/** The format has no x log x, whose convexity and value at 0 a plain product would hide. */
function multiply([a, b]: Expr[]): Expr {
  if (a.kind === 'constant' || b.kind === 'constant') return call('mul', a, b);
  const [[p, x], [q, y]] = [splitFactor(a), splitFactor(b)];
  const isLogOf = (node: Expr, argument: Expr): boolean => isOperation(node, 'log') && node.operands[0] === argument;
  if (isLogOf(y, x) || isLogOf(x, y)) return mul(p * q, call('xlogx', isLogOf(y, x) ? x : y));
  return call('mul', a, b);
}

const truncate = (x: Expr): Expr => mul(sign(x), floor(abs(x)));
const roundHalfAway = (x: Expr): Expr => mul(sign(x), floor(add(abs(x), 0.5)));

function toDecimals(toInteger: (x: Expr) => Expr): Meaning['build'] {
  return ([x, places]) =>
    isConstant(places, 0) ? toInteger(x) : div(toInteger(mul(x, pow(10, places))), pow(10, places));
}

/** From slope, breakpoint, ..., slope and then the argument: the continuous function that is 0 at 0. */
export function piecewiseLinear(numbers: readonly number[], x: Expr): Expr {
  const coefficients = [numbers[0]];
  const terms = [x];
  for (let k = 1; k < numbers.length; k += 2) {
    coefficients.push(numbers[k + 1] - numbers[k - 1]);
    terms.push(sub(max(x, numbers[k]), Math.max(0, numbers[k])));
  }
  return linearCombination(coefficients, terms);
}

const binary = (build: (a: Expr, b: Expr) => Expr): Meaning => ({ arity: 2, build: ([a, b]) => build(a, b) });

export const MEANINGS: ReadonlyMap<number, Meaning> = new Map<number, Meaning>([
  ...Object.entries(COMMON_OPCODES).map(([key, code]): [number, Meaning] => {
    const name = key as OperatorName;
    const build = name === 'mul' ? multiply : (operands: Expr[]) => call(name, ...operands);
    return [code, { arity: OPERATORS[name].arity, build }];
  }),
  [OPCODE.plus, binary(add)],
  [OPCODE.minus, binary(sub)],
  [OPCODE.negate, { arity: 1, build: ([a]) => neg(a) }],
  [OPCODE.sum, { arity: 'listed', build: sum }],
  [OPCODE.min, { arity: 'listed', build: min }],
  [OPCODE.max, { arity: 'listed', build: max }],
  [OPCODE.less, binary((a, b) => max(sub(a, b), 0))],
  [OPCODE.remainder, binary((a, b) => sub(a, mul(b, truncate(div(a, b)))))],
  [OPCODE.quotient, binary((a, b) => truncate(div(a, b)))],
  [OPCODE.round, { arity: 2, build: toDecimals(roundHalfAway) }],
  [OPCODE.trunc, { arity: 2, build: toDecimals(truncate) }],
  [OPCODE.if, { arity: 3, build: choose }],
  [OPCODE.lt, binary((a, b) => exceeds(b, a))],
  [OPCODE.gt, binary(exceeds)],
  [OPCODE.le, binary((a, b) => not(exceeds(a, b)))],
  [OPCODE.ge, binary((a, b) => not(exceeds(b, a)))],
  [OPCODE.ne, binary((a, b) => step(abs(sub(a, b))))],
  [OPCODE.eq, binary((a, b) => not(step(abs(sub(a, b)))))],
  [OPCODE.not, { arity: 1, build: ([a]) => not(truth(a)) }],
  [OPCODE.and, { arity: 2, build: all }],
  [OPCODE.or, { arity: 2, build: some }],
  [OPCODE.forAll, { arity: 'listed', build: all }],
  [OPCODE.exists, { arity: 'listed', build: some }],
]);
