import { InputError, describeValue } from './errors.js';
import type { Interval } from './interval/arithmetic.js';

/** A node of the expression graph. Equal expressions are the same object, except that constants compare by value. */
export type Expr = Constant | Sym | Sum | Application;
/** What the functions that build expressions accept. */
export type Operand = Expr | number;

export type Curvature = 'convex' | 'concave' | 'unknown';

/** One thing that must hold for an operator to be defined. */
export interface DomainCondition {
  readonly expr: Expr;
  readonly is: 'positive' | 'nonnegative' | 'nonzero';
}

/** Everything that is known about one operator. */
export interface Operator {
  readonly name: string;
  readonly arity: number;
  readonly value: (...args: number[]) => number;
  /** The partial derivatives, one for each argument. `self` is the operator applied to `args`. */
  readonly partials: (args: readonly Expr[], self: Expr) => Operand[];
  readonly interval: (...args: Interval[]) => Interval;
  /** The joint curvature, over the given ranges, in those arguments that vary. */
  readonly curvature: (ranges: readonly Interval[], varies: readonly boolean[]) => Curvature;
  readonly domain: (...args: Expr[]) => DomainCondition[];
  /** Whether the operator has a corner or a jump at these arguments. */
  readonly isKink: (...args: number[]) => boolean;
  readonly latex: (...args: string[]) => string;
  /** Source code over arguments that are plain names or bracketed numbers. A user's operator has none. */
  readonly code: Readonly<Record<'js' | 'c', (...args: string[]) => string>> | undefined;
  /** A simpler expression of the same value, if there is one. */
  readonly simplify?: (...args: Expr[]) => Expr | undefined;
  readonly isCommutative?: boolean;
  /** A zero of this operator means "this branch is off": in the chain rule it cancels even an undefined factor. */
  readonly isSwitch?: boolean;
}

const NO_OPERANDS: readonly Expr[] = [];
let nodesMade = 0;

abstract class GraphNode {
  /** Rises with time, so operands have lower ids than their users. */
  readonly id: number = nodesMade++;
  /** @internal Scratch space, valid while `mark` equals the current pass. */
  mark = 0;
  /** @internal */
  slot = 0;
  /** @internal The hash-consing table lives on each node's youngest operand, so unused graphs are collected. */
  users: Compound | Map<number, Compound> | undefined = undefined;
  /** @internal */
  nextUser: Compound | undefined = undefined;

  constructor(
    readonly operands: readonly Expr[],
    readonly hash: number,
    readonly isSwitch: boolean,
  ) {}
}

export class Constant extends GraphNode {
  readonly kind = 'constant';

  constructor(readonly value: number) {
    super(NO_OPERANDS, hashNumber(value), false);
  }
}

/** An unknown: a variable, a parameter or the 0/1 value of a term. Two symbols of one name are still two symbols. */
export class Sym extends GraphNode {
  readonly kind = 'symbol';

  constructor(readonly name: string) {
    super(NO_OPERANDS, mix(nodesMade, 0), false);
  }

  override toString(): string {
    return this.name;
  }
}

/** offset + sum_i coefficients[i] operands[i], with distinct operands that are not constants. */
export class Sum extends GraphNode {
  readonly kind = 'sum';

  constructor(
    operands: readonly Expr[],
    readonly coefficients: readonly number[],
    readonly offset: number,
  ) {
    let hash = hashNumber(offset);
    for (let i = 0; i < operands.length; i++) hash = mix(mix(hash, operands[i].hash), hashNumber(coefficients[i]));
    super(operands, hash, operands.every(isSwitch));
  }
}

export class Application extends GraphNode {
  readonly kind = 'application';

  constructor(
    readonly operator: Operator,
    operands: readonly Expr[],
  ) {
    let hash = mix(operator.name.length, operator.name.charCodeAt(0));
    if (operator.isCommutative) hash = mix(hash, operands[0].hash + operands[1].hash);
    else for (const operand of operands) hash = mix(hash, operand.hash);
    super(operands, hash, operator.isSwitch === true);
  }
}

type Compound = Sum | Application;

const floatBits = new Float64Array(1);
const floatWords = new Int32Array(floatBits.buffer);

function hashNumber(value: number): number {
  floatBits[0] = value + 0;
  return mix(floatWords[0], floatWords[1]);
}

/** 30 bits, so that V8 stores a hash unboxed. */
function mix(a: number, b: number): number {
  const scrambled = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + Math.imul(b ^ (b >>> 13), 0x297a2d39);
  return (scrambled ^ (scrambled >>> 16)) & 0x3fffffff;
}

function isSwitch(node: Expr): boolean {
  return node.isSwitch;
}

let passesBegun = 0;

/** @internal A fresh value for `mark`. A pass must end before the next begins. */
export function beginPass(): number {
  return ++passesBegun;
}

export function isExpr(value: unknown): value is Expr {
  return value instanceof GraphNode;
}

export function isConstant(node: Expr, value: number): boolean {
  return node.kind === 'constant' && node.value === value;
}

export function isSame(a: Expr, b: Expr): boolean {
  return a === b || (a.kind === 'constant' && isConstant(b, a.value));
}

function isTwin(a: Compound, b: Compound): boolean {
  if (a.hash !== b.hash || a.operands.length !== b.operands.length) return false;
  const inOrder = a.operands.every((operand, i) => isSame(operand, b.operands[i]));
  if (a.kind === 'sum') {
    return (
      inOrder && b.kind === 'sum' && a.offset === b.offset && a.coefficients.every((c, i) => c === b.coefficients[i])
    );
  }
  if (b.kind === 'sum' || a.operator !== b.operator) return false;
  if (inOrder || !a.operator.isCommutative) return inOrder;
  return isSame(a.operands[0], b.operands[1]) && isSame(a.operands[1], b.operands[0]);
}

const LONGEST_USER_LIST = 12;

/** The existing node equal to this one, or else this one. */
export function intern(node: Compound): Expr {
  let owner: Expr | undefined;
  for (const operand of node.operands) {
    if (operand.kind !== 'constant' && (!owner || operand.id > owner.id)) owner = operand;
  }
  if (!owner) return node;
  const { users } = owner;
  const first = users instanceof Map ? users.get(node.hash) : users;
  let length = 0;
  for (let user = first; user; user = user.nextUser, length++) if (isTwin(user, node)) return user;
  node.nextUser = first;
  if (users instanceof Map) users.set(node.hash, node);
  else owner.users = length < LONGEST_USER_LIST ? node : listToTable(node);
  return node;
}

function listToTable(first: Compound): Map<number, Compound> {
  const table = new Map<number, Compound>();
  for (let user: Compound | undefined = first, next; user; user = next) {
    next = user.nextUser;
    user.nextUser = table.get(user.hash);
    table.set(user.hash, user);
  }
  return table;
}

export const ZERO: Constant = new Constant(0);
export const ONE: Constant = new Constant(1);

export function rejectNaN(value: number): void {
  if (!Number.isNaN(value)) return;
  const remedy = "Check the calculation that produced it: JavaScript's own * and - do not work on expressions";
  throw new InputError('NaN is used as a number', remedy);
}

export function constant(value: number): Constant {
  rejectNaN(value);
  return value === 0 ? ZERO : value === 1 ? ONE : new Constant(value);
}

export function symbol(name: string): Sym {
  return new Sym(name);
}

export function toExpr(operand: Operand): Expr {
  if (typeof operand === 'number') return constant(operand);
  if (isExpr(operand)) return operand;
  throw new InputError(
    `expected a number or an expression, but found ${describeValue(operand)}`,
    'Build expressions with expr`...` or with functions such as sum and mul, and check array indices',
  );
}

/** The place of each symbol in a list of variables. Anything but distinct symbols would quietly get the slope 0. */
export function positionsOf(symbols: readonly Sym[]): Map<Expr, number> {
  const given: unknown = symbols;
  if (!Array.isArray(given)) throw new InputError('the variables are not a list', 'Pass them as [x, y]');
  const positions = new Map<Expr, number>();
  for (const each of symbols) {
    if (!(each instanceof Sym)) {
      const found = isExpr(each) ? 'an expression' : describeValue(each);
      const remedy = 'Pass the symbol that `symbol`, `symbolsOf` or the model gave';
      throw new InputError(`expected a variable, but found ${found}`, remedy);
    }
    if (positions.has(each)) throw new InputError(`the variable ${each} is listed twice`, 'List it once');
    positions.set(each, positions.size);
  }
  return positions;
}

/** The operator applied to the arguments. Constant arguments fold, unless the result is not finite. */
export function apply(operator: Operator, args: readonly Operand[]): Expr {
  if (args.length !== operator.arity) {
    const { name, arity } = operator;
    throw new InputError(
      `${name} takes ${arity} argument${arity === 1 ? '' : 's'}, not ${args.length}`,
      'Correct the call',
    );
  }
  const operands = args.map(toExpr);
  if (operands.every((operand) => operand.kind === 'constant')) {
    const value = operator.value(...operands.map((operand) => operand.value));
    return Number.isFinite(value) ? constant(value) : new Application(operator, operands);
  }
  return operator.simplify?.(...operands) ?? intern(new Application(operator, operands));
}
