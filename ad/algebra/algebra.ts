/** The bridge to nerdamer. It gets text that it cannot misread, and each of its results is checked against our graph. */
import { InputError, NotApplicableError } from '../errors.js';
import { cos, cosh, div, sin, sinh, tan, tanh } from '../functions.js';
import { isConstant, symbol, type Application, type Expr, type Operand, type Sym } from '../graph.js';
import { call, isOperation } from '../operators.js';
import { parseExpression } from '../parser.js';
import { sum } from '../sum.js';
import { tidy } from './tidy.js';
import { fold, substitute, symbolsOf, withOperands } from '../traverse.js';
import { agreesWith } from './agreement.js';
import { loadEngine, type NerdamerExpression } from './engine.js';

export type Rewrite = 'simplify' | 'expand' | 'factor';

const LARGEST_TREE = 400;
const INFIX: Readonly<Record<string, string>> = { mul: '*', div: '/', pow: '^' };
const SHARED_FUNCTIONS = new Set(
  'exp log sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs'.split(' '),
);
const RECIPROCALS = { sec: cos, csc: sin, cot: tan, sech: cosh, csch: sinh, coth: tanh };
const NERDAMER_FUNCTIONS = Object.fromEntries(
  Object.entries(RECIPROCALS).map(([name, f]) => [name, (x: Expr) => div(1, f(x))]),
);

/** A number as a quotient of integers, since nerdamer reads 1e-20 as 0. */
function exactText(value: number): string {
  const [mantissa, exponent] = value.toExponential().split('e');
  const shift = Number(exponent) - (mantissa.split('.')[1]?.length ?? 0);
  const digits = mantissa.replace('.', '');
  return shift >= 0 ? `(${digits}${'0'.repeat(shift)})` : `(${digits}/1${'0'.repeat(-shift)})`;
}

/** Every operation in brackets, since nerdamer reads x^-1*y as x^(-y). */
function nerdamerText(expr: Expr, nameOf: (each: Sym) => string): string {
  return fold<string>([expr], (node, args) => {
    if (node.kind === 'constant') return exactText(node.value);
    if (node.kind === 'symbol') return nameOf(node);
    if (node.kind === 'sum')
      return `(${[...args.map((arg, i) => `${exactText(node.coefficients[i])}*${arg}`), exactText(node.offset)].join('+')})`;
    const { name } = node.operator;
    if (name === 'xlogx') return `(${args[0]}*log(${args[0]}))`;
    return Object.hasOwn(INFIX, name) ? `(${args.join(INFIX[name])})` : `${name}(${args.join(',')})`;
  })[0];
}

function treeSize(expr: Expr): number {
  return fold<number>([expr], (_, sizes) => sizes.reduce((total, size) => total + size, 1))[0];
}

/** nerdamer writes exp(x) as e^x, roots as powers, and x / y as x y^(-1). This writes them back. */
function inOurStyle(expr: Expr): Expr {
  const rewritten = fold<Expr>([expr], (node, operands) => {
    const [base, exponent] = operands;
    if (!isOperation(node, 'pow')) return withOperands(node, operands);
    if (isConstant(base, Math.E)) return call('exp', exponent);
    const isRoot = exponent.kind === 'constant' && Math.abs(exponent.value) === 0.5;
    return isRoot ? call('pow', call('sqrt', base), 2 * exponent.value) : withOperands(node, operands);
  });
  return tidy(rewritten)[0];
}

/**
 * Our expression for one of nerdamer's. Its names become new symbols unless `names` gives their meaning; `e` is
 * Euler's number there.
 */
export function fromNerdamer(expression: NerdamerExpression, names: Readonly<Record<string, Operand>> = {}): Expr {
  const known = new Map<string, Operand>([['e', Math.E], ['pi', Math.PI], ...Object.entries(names)]);
  const resolve = (name: string): Operand | undefined => {
    if (name === 'i' && !known.has(name))
      throw new InputError('the expression is complex: it holds i', 'Use a real one');
    if (!known.has(name)) known.set(name, symbol(name));
    return known.get(name);
  };
  return inOurStyle(parseExpression(expression.text('fractions'), { resolve, functions: NERDAMER_FUNCTIONS }));
}

/**
 * nerdamer's expression for one of ours, and the symbol behind each of its names. A name that nerdamer reserves or
 * cannot read gets a stand-in.
 */
export async function toNerdamer(expr: Expr): Promise<{ expression: NerdamerExpression; names: Record<string, Sym> }> {
  const engine = await loadEngine();
  const symbols = symbolsOf(expr);
  const nameOf = new Map<Sym, string>();
  const taken = new Set<string>();
  for (const each of symbols) {
    const isUsable = (name: string): boolean =>
      !taken.has(name) && !/^(e|E|i|pi|PI)$/.test(name) && engine(`${name}*2`)?.text() === `2*${name}`;
    let name = /^[A-Za-z]\w*$/.test(each.name) && isUsable(each.name) ? each.name : undefined;
    for (let k = 1; name === undefined; k++)
      if (isUsable(`v_${k}`) && !symbols.some((other) => other.name === `v_${k}`)) name = `v_${k}`;
    taken.add(name);
    nameOf.set(each, name);
  }
  const names = Object.fromEntries(Array.from(nameOf, ([each, name]) => [name, each]));
  const expression =
    treeSize(expr) <= 100 * LARGEST_TREE ? engine(nerdamerText(expr, (each) => nameOf.get(each) ?? '')) : undefined;
  if (expression && checked(expr, expression, names)) return { expression, names };
  throw new NotApplicableError(
    'nerdamer cannot hold this expression without changing its value',
    'Use toText for its text',
  );
}

function checked(original: Expr, result: NerdamerExpression, names: Record<string, Sym>): Expr | undefined {
  try {
    const candidate = fromNerdamer(result, names);
    const known = new Set(Object.values(names));
    return symbolsOf(candidate).every((each) => known.has(each)) && agreesWith(original, candidate)
      ? candidate
      : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function isPlainNumber(value: number): boolean {
  return Math.abs(value) < 1e6 && Number(value.toFixed(4)) === value;
}

function isShared({ operator }: Application): boolean {
  return Object.hasOwn(INFIX, operator.name) || SHARED_FUNCTIONS.has(operator.name);
}

/** The expression with a fresh symbol for each name, awkward number and foreign function, and what each stands for. */
function disguise(expr: Expr): { plain: Expr; meanings: Map<Sym, Operand> } {
  const standIns = new Map<Operand, Sym>();
  const standIn = (meaning: Operand): Sym => {
    const chosen = standIns.get(meaning) ?? symbol(`symopt${standIns.size}`);
    standIns.set(meaning, chosen);
    return chosen;
  };
  const number = (value: number): Operand =>
    isPlainNumber(value) ? value : call('mul', Math.sign(value), standIn(Math.abs(value)));
  const isOpaque = (node: Expr): boolean => node.kind === 'symbol' || (node.kind === 'application' && !isShared(node));
  const [plain] = fold<Expr>(
    [expr],
    (node, operands) => {
      if (isOpaque(node)) return standIn(node);
      if (node.kind === 'constant') return sum(number(node.value));
      if (node.kind !== 'sum') return withOperands(node, operands);
      return sum(
        operands.map((operand, i) => call('mul', number(node.coefficients[i]), operand)),
        number(node.offset),
      );
    },
    isOpaque,
  );
  return { plain, meanings: new Map(Array.from(standIns, ([meaning, each]) => [each, meaning])) };
}

/** nerdamer's rewriting of the expression, or undefined if it failed, took too long, or changed the value. */
export async function tryRewrite(expr: Expr, how: Rewrite): Promise<Expr | undefined> {
  if (expr.operands.length === 0) return expr;
  if (treeSize(expr) > LARGEST_TREE) return undefined;
  const { plain, meanings } = disguise(expr);
  const result = (await loadEngine())(`${how}(${nerdamerText(plain, String)})`);
  const candidate =
    result && checked(plain, result, Object.fromEntries(Array.from(meanings.keys(), (each) => [each.name, each])));
  if (!candidate) return undefined;
  const [rewritten] = tidy([substitute(candidate, meanings)]);
  return how === 'simplify' && treeSize(rewritten) > treeSize(expr) ? expr : rewritten;
}

/** For display. Each of these returns the expression unchanged unless nerdamer's result passes the check. */
export const simplify = async (expr: Expr): Promise<Expr> => (await tryRewrite(expr, 'simplify')) ?? expr;
export const expand = async (expr: Expr): Promise<Expr> => (await tryRewrite(expr, 'expand')) ?? expr;
export const factor = async (expr: Expr): Promise<Expr> => (await tryRewrite(expr, 'factor')) ?? expr;
