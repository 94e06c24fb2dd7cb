/** Logic as text. Tightest first: not, and, xor, or, implies (to the right), iff. */
import { suggest } from '../../ad/errors.js';
import { isExpr, type Sym } from '../../ad/graph.js';
import type { Scope } from '../../ad/parser.js';
import { TokenStream } from '../../ad/tokens.js';
import { and, iff, implies, not, or, xor, type Count, type Proposition } from './logic.js';

const COUNTS = ['atleast', 'atmost', 'exactly'];
const CONNECTIVES = ['and', 'or', 'xor', 'implies', 'iff'];

class LogicParser {
  private readonly tokens: TokenStream;

  constructor(
    text: string,
    private readonly scope: Scope,
  ) {
    this.tokens = new TokenStream(text, scope.locate);
  }

  whole(): Proposition {
    const result = this.equivalence();
    if (this.tokens.current.kind !== 'end') throw this.unexpected();
    return result;
  }

  private unexpected(): Error {
    const { tokens } = this;
    if (tokens.current.kind === 'end')
      return tokens.error('the proposition ends too soon', 'Complete it, and close each "("');
    return tokens.error(`unexpected ${tokens.found}`, suggest(tokens.current.text, CONNECTIVES));
  }

  /** For the associative `xor` and `iff`, grouping to the right gives the same truth as to the left. */
  private rightGrouped(word: string, operand: () => Proposition, join: typeof iff): Proposition {
    const left = operand();
    if (!this.tokens.accept(word)) return left;
    return join(
      left,
      this.tokens.nested(() => this.rightGrouped(word, operand, join)),
    );
  }

  private listed(word: string, operand: () => Proposition, join: typeof and): Proposition {
    const args = [operand()];
    while (this.tokens.accept(word)) args.push(operand());
    return args.length === 1 ? args[0] : join(args);
  }

  private equivalence(): Proposition {
    const conjunction = (): Proposition => this.listed('and', () => this.negation(), and);
    const disjunction = (): Proposition => this.listed('or', () => this.rightGrouped('xor', conjunction, xor), or);
    return this.tokens.nested(() =>
      this.rightGrouped('iff', () => this.rightGrouped('implies', disjunction, implies), iff),
    );
  }

  private negation(): Proposition {
    return this.tokens.nested(() => (this.tokens.accept('not') ? not(this.negation()) : this.atom()));
  }

  private atom(): Proposition {
    const { tokens, scope } = this;
    if (tokens.accept('(')) return this.closed(this.equivalence());
    if (tokens.current.kind !== 'name') throw this.unexpected();
    const token = tokens.next();
    if (COUNTS.includes(token.text) && tokens.accept('(')) return this.closed(this.count(token.text as Count['kind']));
    const meaning = scope.resolve(token.text);
    if (isExpr(meaning) && meaning.kind === 'symbol') return meaning;
    const remedy = 'Name a term as disjunction.term, or a binary variable';
    if (meaning !== undefined) throw tokens.error(`"${token.text}" is an expression`, remedy, token);
    const candidates = [...(scope.names?.() ?? []), 'not', ...COUNTS];
    throw tokens.error(`unknown name "${token.text}"`, suggest(token.text, candidates, remedy), token);
  }

  private count(kind: Count['kind']): Proposition {
    const { tokens } = this;
    if (!/^\d+$/.test(tokens.current.text)) {
      throw tokens.error(`${kind} starts with ${tokens.found}`, `Start with a whole number: ${kind}(1, a, b)`);
    }
    const count = Number(tokens.next().text);
    const args: Proposition[] = [];
    while (tokens.accept(',')) args.push(this.equivalence());
    return { kind, count, args };
  }

  private closed(result: Proposition): Proposition {
    if (this.tokens.accept(')')) return result;
    throw this.unexpected();
  }
}

export function parseProposition(text: string, scope: Scope): Proposition {
  return new LogicParser(text, scope).whole();
}

/** Text that `parseProposition` reads back. */
export function propositionToText(proposition: Proposition, nameOf: (atom: Sym) => string = String): string {
  if (proposition.kind === 'symbol') return nameOf(proposition);
  const { kind, args } = proposition;
  const texts = args.map((arg) => propositionToText(arg, nameOf));
  if ('count' in proposition) return `${kind}(${[proposition.count, ...texts].join(', ')})`;
  if (args.length === 0) return kind === 'and' ? 'atleast(0)' : 'atleast(1)';
  const parts = texts.map((text, i) => (CONNECTIVES.includes(args[i].kind) ? `(${text})` : text));
  return kind === 'not' ? `not ${parts[0]}` : parts.join(` ${kind} `);
}
