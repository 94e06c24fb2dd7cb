import { constant, type Expr } from '../../../ad/graph.js';
import { parseExpression, type Scope } from '../../../ad/parser.js';
import { TokenStream } from '../../../ad/tokens.js';
import type { Model } from '../../../formulations/model/model.js';
import type { Path, SourceDocument } from '../yaml/document.js';
import type { Formula } from './schema.js';

/** A place in the file, and the prefix of the submodel that it is in. */
export interface Site {
  readonly path: Path;
  readonly prefix: string;
}

/** The names of one model file. Inside a submodel a name is looked up there first, and then outward. */
export class FileNames {
  private readonly terms = new Set<string>();
  private readonly pending = new Map<string, { formula: Formula; site: Site }>();

  constructor(
    private readonly model: Model,
    private readonly document: SourceDocument,
  ) {}

  /** Terms and named expressions may be used before the place that declares them. */
  announceTerm(name: string): void {
    this.terms.add(name);
  }

  announceExpression(name: string, formula: Formula, site: Site): void {
    this.pending.set(name, { formula, site });
  }

  private fullName(name: string, prefix: string): string | undefined {
    for (let outer = prefix; ; outer = outer.replace(/[^.]+\.$/, '')) {
      const full = outer + name;
      if (this.model.has(full) || this.terms.has(full) || this.pending.has(full)) return full;
      if (outer === '') return undefined;
    }
  }

  scopeAt({ path, prefix }: Site): Scope {
    const { model } = this;
    return {
      resolve: (name) => {
        const full = this.fullName(name, prefix);
        return full === undefined ? undefined : model.has(full) ? model.get(full) : model.term(full);
      },
      names: () => {
        const declared = [...model.variables, ...model.parameters, ...model.expressions].map(({ name }) => name);
        return [...declared, ...this.terms, ...this.pending.keys()].map((name) =>
          name.startsWith(prefix) ? name.slice(prefix.length) : name,
        );
      },
      locate: this.document.locatorOf(path),
    };
  }

  expression(formula: Formula, site: Site): Expr {
    return typeof formula === 'number' ? constant(formula) : parseExpression(formula, this.scopeAt(site));
  }

  /** Declares the announced expressions, each after those that it uses. */
  defineExpressions(): void {
    const open = new Set<string>();
    const stack = [...this.pending.keys()].reverse();
    for (let name; (name = stack.at(-1)) !== undefined;) {
      const entry = this.pending.get(name);
      const needed = entry && !open.has(name) ? this.pendingIn(entry.formula, entry.site) : [];
      open.add(name);
      const again = needed.find((each) => open.has(each));
      if (entry && again !== undefined) {
        const circle = [...open].slice([...open].indexOf(again));
        const reason = `the expression ${again} is defined by itself (${[...circle, again].join(' -> ')})`;
        throw this.document.error(entry.site.path, reason, 'Make it a variable, and its definition a constraint');
      }
      for (const each of needed) stack.push(each);
      if (needed.length > 0) continue;
      if (entry)
        this.model.expression(
          name,
          this.expression(entry.formula, entry.site),
          this.document.originOf(entry.site.path),
        );
      this.pending.delete(name);
      open.delete(name);
      stack.pop();
    }
  }

  private pendingIn(formula: Formula, { prefix }: Site): string[] {
    const found: string[] = [];
    for (const tokens = new TokenStream(String(formula)); tokens.current.kind !== 'end';) {
      const { kind, text } = tokens.next();
      const full = kind === 'name' && tokens.current.text !== '(' ? this.fullName(text, prefix) : undefined;
      if (full !== undefined && this.pending.has(full) && !this.model.has(full)) found.push(full);
    }
    return found;
  }
}
