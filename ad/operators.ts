/** The operator table. Sums are nodes of their own; everything else that an expression can hold is a row here. */
import { ONE, ZERO, apply, isConstant, toExpr } from './graph.js';
import type { Application, Curvature, DomainCondition, Expr, Operand, Operator } from './graph.js';
import * as ranges from './interval/arithmetic.js';
import type { Interval } from './interval/arithmetic.js';
import * as elementary from './interval/elementary.js';
import { add, neg, scale, splitFactor, sub } from './sum.js';

// prettier-ignore
export type OperatorName =
  | 'mul' | 'div' | 'pow' | 'exp' | 'log' | 'log10' | 'sqrt' | 'xlogx'
  | 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'atan2' | 'sinh' | 'cosh' | 'tanh' | 'asinh' | 'acosh' | 'atanh'
  | 'abs' | 'min' | 'max' | 'sign' | 'step' | 'floor' | 'ceil' | 'ifelse' | 'gate';

export function call(name: OperatorName, ...args: Operand[]): Expr {
  return apply(OPERATORS[name], args);
}

/** Whether the node applies this operator, or one of these. */
export function isOperation(node: Expr, names: OperatorName | readonly OperatorName[]): boolean {
  if (node.kind !== 'application') return false;
  return typeof names === 'string'
    ? node.operator === OPERATORS[names]
    : names.some((name) => node.operator === OPERATORS[name]);
}

/** Whether the node's operator has a corner or a jump anywhere. */
export function hasCorner(node: Expr): node is Application {
  return node.kind === 'application' && node.operator.isKink !== never;
}

const CHOICES: readonly OperatorName[] = ['ifelse', 'gate'];

/** Whether the node can have a value while one of its operands has none. */
export function isChoice(node: Expr): boolean {
  return isOperation(node, CHOICES);
}

const times = (a: Operand, b: Operand): Expr => call('mul', a, b);
const over = (a: Operand, b: Operand): Expr => call('div', a, b);
const square = (x: Expr): Expr => call('pow', x, 2);
const inverseRoot = (x: Expr): Expr => over(1, call('sqrt', x));
/** The partials of a choice that takes its first branch where c > 0. */
const branches = (c: Expr): Expr[] => [call('step', c), sub(1, call('step', c))];

const positive = (expr: Expr): DomainCondition => ({ expr, is: 'positive' });
const nonnegative = (expr: Expr): DomainCondition => ({ expr, is: 'nonnegative' });
const nonzero = (expr: Expr): DomainCondition => ({ expr, is: 'nonzero' });
const everywhere = (): DomainCondition[] => [];
const withinOne = (x: Expr): DomainCondition[] => [nonnegative(add(1, x)), nonnegative(sub(1, x))];

/** The `isKink` of a smooth operator. */
export const never = (): boolean => false;
const convex = (): Curvature => 'convex';
const concave = (): Curvature => 'concave';
const unknown = (): Curvature => 'unknown';
/** The curvature that goes with a second derivative of the sign of `range`. */
const bySign = (range: Interval): Curvature => (range.lower >= 0 ? 'convex' : range.upper <= 0 ? 'concave' : 'unknown');
const likeCube = ([x]: readonly Interval[]): Curvature => bySign(x);
const likeSigmoid = ([x]: readonly Interval[]): Curvature => bySign(ranges.negate(x));

function powerCurvature([x, p]: readonly Interval[], [baseVaries, exponentVaries]: readonly boolean[]): Curvature {
  if (exponentVaries) return !baseVaries && x.lower > 0 ? 'convex' : 'unknown';
  const isInteger = p.lower === p.upper && Number.isInteger(p.lower);
  if (!isInteger || x.lower >= 0) return bySign(ranges.multiply(p, ranges.subtract(p, ranges.interval(1))));
  if (p.lower % 2 === 0) return p.lower > 0 || x.upper <= 0 ? 'convex' : 'unknown';
  return bySign(x);
}

/** The interval rule of a function that never falls in any argument and has no rounding error. */
function exactlyRising(f: (...args: number[]) => number): Operator['interval'] {
  return (...args) =>
    args.some(ranges.isEmpty)
      ? ranges.EMPTY
      : ranges.interval(f(...args.map((x) => x.lower)), f(...args.map((x) => x.upper)));
}

/** Numbers move out of products, so that like terms merge. */
function simplifyProduct(a: Expr, b: Expr): Expr | undefined {
  if (a.kind === 'constant') return scale(a.value, b);
  if (b.kind === 'constant') return scale(b.value, a);
  const [[p, x], [q, y]] = [splitFactor(a), splitFactor(b)];
  if (p === 1 && q === 1) return a === b ? square(a) : undefined;
  return p * q !== 0 && Number.isFinite(p * q) ? scale(p * q, times(x, y)) : undefined;
}

function simplifyQuotient(a: Expr, b: Expr): Expr | undefined {
  if (isConstant(a, 0)) return ZERO;
  // Only a power of two has an exact reciprocal.
  const isPowerOfTwo = b.kind === 'constant' && 2 ** Math.round(Math.log2(Math.abs(b.value))) === Math.abs(b.value);
  if (isPowerOfTwo && Number.isFinite(1 / b.value)) return scale(1 / b.value, a);
  const [factor, rest] = splitFactor(a);
  return factor === 1 ? undefined : scale(factor, over(rest, b));
}

function simplifyGate(a: Expr, b: Expr): Expr | undefined {
  return a.kind === 'constant' || b.kind === 'constant' ? times(a, b) : undefined;
}

const stepValue = (x: number): number => (x > 0 ? 1 : x <= 0 ? 0 : NaN);
const inBoth = (source: (...args: string[]) => string): Operator['code'] => ({ js: source, c: source });
const latexCall =
  (command: string): Operator['latex'] =>
  (...args) =>
    `${command}\\left(${args.join(', ')}\\right)`;

type Rules = Pick<Operator, 'partials' | 'interval' | 'curvature'> & Partial<Operator>;

/** An operator that Math has, by default defined and smooth everywhere. */
function library(name: OperatorName & keyof Math, rules: Rules, cName: string = name): Operator {
  const value: (...args: number[]) => number = Math[name];
  return {
    name,
    arity: value.length,
    value,
    domain: everywhere,
    isKink: never,
    latex: latexCall(`\\operatorname{${name}}`),
    code: { js: (...args) => `Math.${name}(${args.join(', ')})`, c: (...args) => `${cName}(${args.join(', ')})` },
    ...rules,
  };
}

function own(name: OperatorName, rules: Rules & Pick<Operator, 'value' | 'code'>): Operator {
  const latex = latexCall(`\\operatorname{${name}}`);
  return { name, arity: rules.value.length, domain: everywhere, isKink: never, latex, ...rules };
}

// prettier-ignore
export const OPERATORS: Readonly<Record<OperatorName, Operator>> = {
  mul: own('mul', {
    value: (a, b) => a * b, partials: ([a, b]) => [b, a],
    interval: ranges.multiply, curvature: unknown, simplify: simplifyProduct, isCommutative: true,
    latex: (a, b) => `${a}${/^(\d|\\frac)/.test(b) ? ' \\cdot ' : ' \\, '}${b}`, code: inBoth((a, b) => `${a} * ${b}`),
  }),
  div: own('div', {
    value: (a, b) => a / b, partials: ([, b], self) => [over(1, b), neg(over(self, b))],
    interval: ranges.divide, domain: (_, b) => [nonzero(b)], simplify: simplifyQuotient,
    curvature: ([a, b], [aVaries]) => (aVaries || bySign(b) === 'unknown' ? 'unknown' : bySign(ranges.multiply(a, b))),
    latex: (a, b) => `\\frac{${a}}{${b}}`, code: inBoth((a, b) => `${a} / ${b}`),
  }),
  pow: library('pow', {
    // The gates make the partials 0, not NaN, at x = 0: in x for p = 0, and in p for p > 0.
    partials: ([x, p], self) => [call('gate', p, call('pow', x, sub(p, 1))), call('gate', self, call('log', x))],
    interval: elementary.power, curvature: powerCurvature, latex: (x, p) => `{${x}}^{${p}}`,
    simplify: (x, p) => (isConstant(p, 0) ? ONE : isConstant(p, 1) ? x : undefined),
    domain: (x, p) => {
      if (p.kind !== 'constant') return [positive(x)];
      if (Number.isInteger(p.value)) return p.value < 0 ? [nonzero(x)] : [];
      return [p.value < 0 ? positive(x) : nonnegative(x)];
    },
  }),
  exp: library('exp', { partials: (_, self) => [self], interval: elementary.exp, curvature: convex }),
  log: library('log', {
    partials: ([x]) => [over(1, x)], interval: elementary.log, curvature: concave,
    domain: (x) => [positive(x)], latex: latexCall('\\ln'),
  }),
  log10: library('log10', {
    partials: ([x]) => [over(Math.LOG10E, x)], interval: elementary.log10, curvature: concave,
    domain: (x) => [positive(x)], latex: latexCall('\\log_{10}'),
  }),
  sqrt: library('sqrt', {
    partials: (_, self) => [over(0.5, self)], interval: ranges.sqrt, curvature: concave,
    domain: (x) => [nonnegative(x)], latex: (x) => `\\sqrt{${x}}`,
  }),
  xlogx: own('xlogx', {
    value: (x) => (x === 0 ? 0 : x * Math.log(x)), partials: ([x]) => [add(call('log', x), 1)],
    interval: elementary.xlogx, curvature: convex, domain: (x) => [nonnegative(x)],
    code: { js: (x) => `(${x} === 0 ? 0 : ${x} * Math.log(${x}))`, c: (x) => `(${x} == 0 ? 0 : ${x} * log(${x}))` },
  }),

  sin: library('sin', {
    partials: ([x]) => [call('cos', x)], interval: elementary.sin,
    curvature: ([x]) => bySign(ranges.negate(elementary.sin(x))),
  }),
  cos: library('cos', {
    partials: ([x]) => [neg(call('sin', x))], interval: elementary.cos,
    curvature: ([x]) => bySign(ranges.negate(elementary.cos(x))),
  }),
  tan: library('tan', {
    partials: (_, self) => [add(1, square(self))], interval: elementary.tan,
    curvature: ([x]) => bySign(elementary.tan(x)), domain: (x) => [nonzero(call('cos', x))],
  }),
  asin: library('asin', {
    partials: ([x]) => [inverseRoot(sub(1, square(x)))], interval: elementary.asin, curvature: likeCube, domain: withinOne,
  }),
  acos: library('acos', {
    partials: ([x]) => [neg(inverseRoot(sub(1, square(x))))], interval: elementary.acos, curvature: likeSigmoid,
    domain: withinOne,
  }),
  atan: library('atan', { partials: ([x]) => [over(1, add(1, square(x)))], interval: elementary.atan, curvature: likeSigmoid }),
  atan2: library('atan2', {
    partials: ([y, x]) => [x, neg(y)].map((side) => over(side, add(square(x), square(y)))),
    interval: elementary.atan2, curvature: unknown, isKink: (y, x) => y === 0 && x <= 0,
  }),
  sinh: library('sinh', { partials: ([x]) => [call('cosh', x)], interval: elementary.sinh, curvature: likeCube }),
  cosh: library('cosh', { partials: ([x]) => [call('sinh', x)], interval: elementary.cosh, curvature: convex }),
  tanh: library('tanh', { partials: (_, self) => [sub(1, square(self))], interval: elementary.tanh, curvature: likeSigmoid }),
  asinh: library('asinh', {
    partials: ([x]) => [inverseRoot(add(square(x), 1))], interval: elementary.asinh, curvature: likeSigmoid,
  }),
  acosh: library('acosh', {
    partials: ([x]) => [inverseRoot(sub(square(x), 1))], interval: elementary.acosh, curvature: concave,
    domain: (x) => [nonnegative(sub(x, 1))],
  }),
  atanh: library('atanh', {
    partials: ([x]) => [over(1, sub(1, square(x)))], interval: elementary.atanh, curvature: likeCube,
    domain: (x) => [positive(add(1, x)), positive(sub(1, x))],
  }),

  abs: library('abs', {
    partials: ([x]) => [call('sign', x)], interval: ranges.abs, curvature: convex,
    isKink: (x) => x === 0, latex: (x) => `\\left|${x}\\right|`,
  }, 'fabs'),
  min: library('min', {
    partials: ([a, b]) => branches(sub(b, a)), interval: exactlyRising(Math.min), curvature: concave, isKink: (a, b) => a === b,
  }, 'fmin'),
  max: library('max', {
    partials: ([a, b]) => branches(sub(a, b)), interval: exactlyRising(Math.max), curvature: convex, isKink: (a, b) => a === b,
  }, 'fmax'),
  sign: library('sign', {
    partials: () => [0], interval: exactlyRising(Math.sign), curvature: unknown, isKink: (x) => x === 0,
    code: { js: (x) => `Math.sign(${x})`, c: (x) => `(${x} > 0 ? 1.0 : ${x} < 0 ? -1.0 : ${x})` },
  }),
  /** 1 where x > 0, else 0. */
  step: own('step', {
    value: stepValue, partials: () => [0], interval: exactlyRising(stepValue), curvature: unknown,
    isKink: (x) => x === 0, isSwitch: true, code: inBoth((x) => `(${x} > 0 ? 1.0 : ${x} <= 0 ? 0.0 : ${x})`),
  }),
  floor: library('floor', {
    partials: () => [0], interval: exactlyRising(Math.floor), curvature: unknown, isKink: Number.isInteger,
    latex: (x) => `\\left\\lfloor ${x} \\right\\rfloor`,
  }),
  ceil: library('ceil', {
    partials: () => [0], interval: exactlyRising(Math.ceil), curvature: unknown, isKink: Number.isInteger,
    latex: (x) => `\\left\\lceil ${x} \\right\\rceil`,
  }),
  /** a where c > 0, else b. The branch not taken may be undefined. */
  ifelse: own('ifelse', {
    value: (c, a, b) => (c > 0 ? a : c <= 0 ? b : NaN), partials: ([c]) => [0, ...branches(c)],
    interval: (c, a, b) => ranges.hull(c.upper > 0 ? a : ranges.EMPTY, c.lower <= 0 ? b : ranges.EMPTY),
    curvature: unknown, isKink: (c) => c === 0,
    simplify: (c, a, b) => (c.kind === 'constant' ? (c.value > 0 ? a : b) : undefined),
    latex: (c, a, b) => `\\begin{cases} ${a} & ${c} > 0 \\\\ ${b} & \\text{otherwise} \\end{cases}`,
    code: inBoth((c, a, b) => `(${c} > 0 ? ${a} : ${c} <= 0 ? ${b} : ${c})`),
  }),
  /** A product that is 0 when either factor is, even if the other is infinite or undefined. */
  gate: own('gate', {
    value: (a, b) => (a === 0 || b === 0 ? 0 : a * b), partials: ([a, b]) => [b, a],
    interval: (a, b) => {
      const product = ranges.multiply(a, b);
      return ranges.contains(a, 0) || ranges.contains(b, 0) ? ranges.hull(product, ranges.interval(0)) : product;
    },
    curvature: unknown, simplify: simplifyGate, isCommutative: true, isSwitch: true,
    latex: (a, b) => OPERATORS.mul.latex(a, b), code: inBoth((a, b) => `(${a} == 0 || ${b} == 0 ? 0.0 : ${a} * ${b})`),
  }),
};

/** The product of two factors of the chain rule: a branch that is off contributes 0, whatever its slope. */
export function chain(a: Expr, b: Operand): Expr {
  const factor = toExpr(b);
  return call(a.isSwitch || factor.isSwitch ? 'gate' : 'mul', a, factor);
}
