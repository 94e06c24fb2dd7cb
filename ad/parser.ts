/**
 * relation = sum (("=" | "<=" | ">=") sum){1,2}     sum = product (("+" | "-") product)*
 * product  = signed (("*" | "/") signed)*           signed = ("+" | "-") signed | atom ("^" signed)?
 * atom     = number | name | name "(" sum ("," sum)* ")" | "(" sum ")"
 */
import { InputError, suggest } from './errors.js';
import { constant, symbol, toExpr, type Expr, type Operand, type Sym } from './graph.js';
import { OPERATORS, call, type OperatorName } from './operators.js';
import { between, type Comparison, type Relation } from './relation.js';
import { linearCombination, neg } from './sum.js';
import { SLOT, TokenStream, type Locator, type Token } from './tokens.js';

/** What the names in a text stand for. */
export interface Scope {
  /** The meaning of a name, or undefined if it has none. */
  readonly resolve: (name: string) => Operand | undefined;
  /** Every known name, for suggestions. */
  readonly names?: () => Iterable<string>;
  /** More functions, such as those of `defineOperator`. */
  readonly functions?: Readonly<Record<string, (...args: Expr[]) => Expr>>;
  readonly locate?: Locator;
}

/** Parsed text, which builds its result from a template's values. */
type Builder<T> = (values: readonly Operand[]) => T;

const FUNCTION_NAMES = [...Object.keys(OPERATORS).filter((name) => name !== 'mul' && name !== 'div'), 'ln'];
const SUPERSCRIPTS = ['²', '³', '⁴'];

class Parser {
  private readonly tokens: TokenStream;
  private slots = 0;

  constructor(
    text: string,
    private readonly scope: Scope,
  ) {
    this.tokens = new TokenStream(text, scope.locate);
  }

  expression(): Builder<Expr> {
    const result = this.sum();
    if (this.tokens.current.kind !== 'end')
      throw this.unexpected('Remove it: an expression, not a relation, belongs here');
    return result;
  }

  relation(): Builder<Relation> {
    const { tokens } = this;
    const parts = [this.sum()];
    const senses: string[] = [];
    for (let sign; (sign = tokens.accept('=', '<=', '>=')); parts.push(this.sum())) senses.push(sign.text);
    if (tokens.current.kind !== 'end') throw this.unexpected('Compare with =, <= or >=');
    if (senses.length === 0) throw tokens.error('there is no =, <= or >=', 'Write a relation such as "x + y <= 1"');
    const [a, b, c] = parts;
    const sense = senses[0] as Comparison['sense'];
    if (senses.length === 1) return (values) => ({ sense, left: a(values), right: b(values) });
    if (senses.length > 2 || sense === '=' || senses[1] !== sense) {
      throw tokens.error('these comparisons cannot be chained', 'Write "a <= b <= c", or separate relations');
    }
    const [lower, upper] = sense === '<=' ? [a, c] : [c, a];
    return (values) => between(lower(values), b(values), upper(values));
  }

  private unexpected(remedyForComparison: string): InputError {
    const { kind, text } = this.tokens.current;
    let remedy = 'Remove it';
    if (kind !== 'sign' || text === '(') remedy = 'Put an operator such as * before it';
    else if (/^[<>=!]/.test(text)) remedy = remedyForComparison;
    else if (text === ',') remedy = 'Write decimals with a point, and one relation or expression for each entry';
    else if (text === ')') remedy = 'Remove it, or add the "(" that it closes';
    return this.tokens.error(`unexpected ${this.tokens.found}`, remedy);
  }

  private sum(): Builder<Expr> {
    const terms = [this.product()];
    const signs = [1];
    for (let sign; (sign = this.tokens.accept('+', '-')); terms.push(this.product()))
      signs.push(sign.text === '+' ? 1 : -1);
    if (terms.length === 1) return terms[0];
    return (values) =>
      linearCombination(
        signs,
        terms.map((term) => term(values)),
      );
  }

  private product(): Builder<Expr> {
    const first = this.signed();
    const rest: [OperatorName, Builder<Expr>][] = [];
    for (let sign; (sign = this.tokens.accept('*', '/'));)
      rest.push([sign.text === '*' ? 'mul' : 'div', this.signed()]);
    if (rest.length === 0) return first;
    return (values) => rest.reduce((result, [name, factor]) => call(name, result, factor(values)), first(values));
  }

  private signed(): Builder<Expr> {
    return this.tokens.nested(() => {
      const sign = this.tokens.accept('+', '-');
      if (sign) {
        const operand = this.signed();
        return sign.text === '+' ? operand : (values) => neg(operand(values));
      }
      const base = this.atom();
      const superscript = this.tokens.accept(...SUPERSCRIPTS);
      if (superscript) return (values) => call('pow', base(values), 2 + SUPERSCRIPTS.indexOf(superscript.text));
      if (!this.tokens.accept('^')) return base;
      const exponent = this.signed();
      return (values) => call('pow', base(values), exponent(values));
    });
  }

  private atom(): Builder<Expr> {
    const { tokens } = this;
    if (tokens.accept('(')) return this.closed(this.sum());
    if (tokens.current.kind === 'sign' || tokens.current.kind === 'end') {
      throw tokens.error(`expected a number, a name or "(" but found ${tokens.found}`, 'Complete the expression');
    }
    const token = tokens.next();
    if (token.kind === 'slot') {
      const slot = this.slots++;
      return (values) => toExpr(values[slot]);
    }
    if (token.kind === 'name' && tokens.accept('(')) return this.functionCall(token);
    const leaf = token.kind === 'name' ? this.named(token) : this.number(token);
    return () => leaf;
  }

  private closed<T>(result: T): T {
    if (this.tokens.accept(')')) return result;
    if (this.tokens.current.kind !== 'end') throw this.unexpected('Close the bracket before it');
    throw this.tokens.error('a "(" is never closed', 'Add the missing ")"');
  }

  private number(token: Token): Expr {
    const value = Number(token.text);
    if (Number.isFinite(value)) return constant(value);
    throw this.tokens.error(`${token.text} is too large`, 'Use a number below 1e308', token);
  }

  private named(token: Token): Expr {
    const name = token.text;
    const meaning = this.scope.resolve(name) ?? (name === 'pi' || name === 'π' ? Math.PI : undefined);
    if (meaning !== undefined) return toExpr(meaning);
    if (/^(nan|inf|infinity)$/i.test(name))
      throw this.tokens.error(`${name} is used as a number`, 'Give a finite number', token);
    const { names } = this.scope;
    const declare = names ? 'Declare it as a variable, a parameter or an expression' : 'Pass it as ${value}';
    const remedy = FUNCTION_NAMES.includes(name) ? `Write ${name}(...)` : suggest(name, names?.() ?? [], declare);
    throw this.tokens.error(`unknown name "${name}"`, remedy, token);
  }

  private functionCall(token: Token): Builder<Expr> {
    const args = [this.sum()];
    const commas: Token[] = [];
    for (let comma; (comma = this.tokens.accept(',')); args.push(this.sum())) commas.push(comma);
    const doubtful = this.tokens.decimalCommaAmong(commas);
    if (doubtful) {
      const remedy = 'Write decimals with a point, and put a space after each comma between arguments';
      throw this.tokens.error('a comma stands between two digits', remedy, doubtful);
    }
    const { functions = {} } = this.scope;
    const build = Object.hasOwn(functions, token.text) ? functions[token.text] : this.builtIn(token, args.length);
    return this.closed((values) => build(...args.map((arg) => arg(values))));
  }

  private builtIn(token: Token, count: number): (...args: Expr[]) => Expr {
    if (!FUNCTION_NAMES.includes(token.text)) {
      const remedy = suggest(token.text, FUNCTION_NAMES, `To multiply, write ${token.text} * (...)`);
      throw this.tokens.error(`unknown function "${token.text}"`, remedy, token);
    }
    const name = (token.text === 'ln' ? 'log' : token.text) as OperatorName;
    const { arity } = OPERATORS[name];
    if ((name === 'min' || name === 'max') && count > 2) return (...args) => args.reduce((a, b) => call(name, a, b));
    if (count === arity) return (...args) => call(name, ...args);
    const reason = `${token.text} takes ${arity} argument${arity === 1 ? '' : 's'}, not ${count},`;
    throw this.tokens.error(reason, 'Correct the call, and write decimals with a point', token);
  }
}

/** A scope, or simply the meaning of each name. */
export type Names = Scope | Readonly<Record<string, Operand>>;

function parserFor(text: string, names?: Names): Parser {
  if (text.includes(SLOT)) throw new InputError('the text holds the private-use character U+E000', 'Remove it');
  if (typeof names?.resolve === 'function') return new Parser(text, names as Scope);
  const known = new Map(Object.entries((names ?? {}) as Record<string, Operand>));
  const declare = (name: string): Sym | undefined => {
    if (names || name === 'pi' || name === 'π') return undefined;
    const declared = symbol(name);
    known.set(name, declared);
    return declared;
  };
  return new Parser(text, { resolve: (name) => known.get(name) ?? declare(name), names: () => known.keys() });
}

/** Without `names`, each name becomes a new symbol; `symbolsOf` lists them. */
export function parseExpression(text: string, names?: Names): Expr {
  return parserFor(text, names).expression()([]);
}

export function parseRelation(text: string, names?: Names): Relation {
  return parserFor(text, names).relation()([]);
}

/** A tag that parses its template once for each call site. */
function tag<T>(parse: (parser: Parser) => Builder<T>): (strings: TemplateStringsArray, ...values: Operand[]) => T {
  const parsed = new WeakMap<TemplateStringsArray, Builder<T>>();
  return (strings, ...values) => {
    let builder = parsed.get(strings);
    if (!builder) parsed.set(strings, (builder = parse(new Parser(strings.join(SLOT), { resolve: () => undefined }))));
    return builder(values);
  };
}

/** expr`${x}^2 + log(${y})` */
export const expr = tag((parser) => parser.expression());
/** rel`0 <= ${x} + ${y} <= 1` */
export const rel = tag((parser) => parser.relation());
