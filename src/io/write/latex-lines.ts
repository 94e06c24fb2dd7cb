/** A model as lines of mathematics that both LaTeX (with amsmath and amssymb) and KaTeX render. */
import { constant, isConstant, type Expr } from '../../../ad/graph.js';
import { latexName, toLatex } from '../../../ad/print.js';
import type { Relation } from '../../../ad/relation.js';
import type { Proposition } from '../../../formulations/model/logic.js';
import { conditionsOf } from '../../../formulations/model/parts.js';
import type { Disjunction, ModelData, Term, Variable } from '../../../formulations/model/types.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { isInfinite, namingOf, pinnedIndicators, type Naming, type PartChooser } from './definitions.js';
import { joinedLines, printedWidth, WIDEST_LINE, wrapped } from './latex-wrap.js';

export type LatexSection =
  'objective' | 'constraints' | 'complements' | 'disjunctions' | 'logic' | 'expressions' | 'variables' | 'parameters';

export interface LatexLine {
  readonly section: LatexSection;
  /** The name of a constraint, complement or disjunction. It is plain text, not yet escaped. */
  readonly label?: string;
  /** For math mode. Names from the model are escaped in it. */
  readonly math: string;
}

/** In characters, with the sign between two brackets. */
const BRACKET_WIDTH = 6;
const CONNECTIVES = { and: '\\land', or: '\\lor', xor: '\\veebar', implies: '\\Rightarrow', iff: '\\Leftrightarrow' };

/** x1 and x_1 would look the same, so the later one gets a prime. */
function distinctInPrint(names: readonly string[]): string[] {
  const printed = new Set<string>();
  return names.map((name) => {
    let shown = name;
    while (printed.has(latexName(shown))) shown += "'";
    printed.add(latexName(shown));
    return shown;
  });
}

class Typesetter {
  private readonly naming: Naming;

  constructor(
    private readonly model: ModelData,
    moreParts?: PartChooser,
  ) {
    this.naming = namingOf(model, distinctInPrint, moreParts);
  }

  lines(): LatexLine[] {
    const { model } = this;
    const section = (name: LatexSection, lines: readonly (readonly [math: string, label?: string])[]): LatexLine[] =>
      lines.map(([math, label]) => ({ section: name, label, math }));
    const { objective } = model;
    const propositions = [...model.rules.map((rule) => rule.proposition), ...pinnedIndicators(model)];
    // prettier-ignore
    return [
      ...section('objective', objective ? [[`\\${objective.sense.slice(0, 3)} \\; ${wrapped(this.math(objective.expr))}`]] : []),
      ...section('constraints', model.constraints.map(({ name, relation }) => [wrapped(this.math(relation)), name])),
      ...section('complements', model.complements.map(({ name, a, b }) => [this.complement(a, b), name])),
      ...section('disjunctions', model.disjunctions.map((each) => [this.disjunction(each), each.name])),
      ...section('logic', propositions.map((proposition) => [wrapped(this.proposition(proposition))])),
      ...section('expressions', this.naming.definitions.map(({ name, expr }) => [this.definition(name, expr)])),
      ...section('variables', model.variables.map((variable) => [this.domain(variable)])),
      ...section('parameters', model.parameters.map(({ symbol, value }) => [this.equals(symbol, constant(value))])),
    ];
  }

  private math(item: Expr | Relation): string {
    return toLatex(item, this.naming);
  }

  private equals(left: Expr, right: Expr): string {
    return this.math({ sense: '=', left, right });
  }

  private definition(name: string, expr: Expr): string {
    const { names } = this.naming;
    return wrapped(`${latexName(name)} := ${toLatex(expr, { names, expandRoot: names.get(expr) === name })}`);
  }

  private complement(a: Expr, b: Expr): string {
    return wrapped(`0 \\le ${this.math(a)} \\perp ${this.math(b)} \\ge 0`);
  }

  /** [Y; conditions] v [Y; conditions], with as many brackets on a line as fit. */
  private disjunction({ terms }: Disjunction): string {
    const lines: string[] = [];
    let width = Infinity;
    terms.forEach((term, i) => {
      const rows = this.termRows(term);
      const own = rows.reduce((widest, row) => Math.max(widest, printedWidth(row)), 0) + BRACKET_WIDTH;
      const bracket = `${i > 0 ? '{} \\lor ' : ''}\\left[\\begin{array}{c} ${rows.join(' \\\\ ')} \\end{array}\\right]`;
      if (width + own > WIDEST_LINE) width = 0;
      lines.push(width === 0 ? bracket : `${lines.pop()} ${bracket}`);
      width += own;
    });
    return joinedLines(lines);
  }

  private termRows(term: Term): string[] {
    return [
      this.math(term.indicator),
      ...conditionsOf(term).map(({ relation }) => wrapped(this.math(relation))),
      ...term.disjunctions.map((inner) => this.disjunction(inner)),
    ];
  }

  private proposition(proposition: Proposition): string {
    if (proposition.kind === 'symbol') return this.math(proposition);
    const { args } = proposition;
    const texts = args.map((arg) => this.proposition(arg));
    if ('count' in proposition)
      return `\\operatorname{${proposition.kind}}(${[proposition.count, ...texts].join(',\\ ')})`;
    if (args.length === 0) return proposition.kind === 'and' ? '\\top' : '\\bot';
    const parts = texts.map((text, i) => (args[i].kind in CONNECTIVES ? `(${text})` : text));
    return proposition.kind === 'not' ? `\\lnot ${parts[0]}` : parts.join(` ${CONNECTIVES[proposition.kind]} `);
  }

  private domain({ symbol, type, lower, upper, fixed }: Variable): string {
    if (fixed) return `${this.equals(symbol, fixed)} \\quad \\text{(fixed)}`;
    const name = this.math(symbol);
    const isImplied = (bound: Expr, binaryBound: number): boolean =>
      isInfinite(bound) || (type === 'binary' && isConstant(bound, binaryBound));
    const [below, above] = [isImplied(lower, 0) ? '' : this.math(lower), isImplied(upper, 1) ? '' : this.math(upper)];
    const range = above ? `${below && `${below} \\le `}${name} \\le ${above}` : below && `${name} \\ge ${below}`;
    const set = { continuous: range ? '' : '\\mathbb{R}', integer: '\\mathbb{Z}', binary: '\\{0, 1\\}' }[type];
    return [range, set && `${name} \\in ${set}`].filter(Boolean).join(', \\quad ');
  }
}

/** One line for each statement, in the order in which a paper gives them. */
export function modelToLatexLines(model: ModelData, moreParts?: PartChooser): LatexLine[] {
  validateModel(model);
  return new Typesetter(model, moreParts).lines();
}
