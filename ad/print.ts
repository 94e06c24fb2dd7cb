/** Expressions as text that the parser reads back, and as LaTeX. */
import { NotApplicableError } from './errors.js';
import type { Application, Expr, Sum } from './graph.js';
import { OPERATORS } from './operators.js';
import { partsOf, type Relation } from './relation.js';
import { fold, orderGraph } from './traverse.js';

export interface PrintOptions {
  /** Nodes to print by a name: symbols to rename, or parts that are defined elsewhere. */
  readonly names?: ReadonlyMap<Expr, string>;
  /** Print the root in full even if it has a name, as its definition does. */
  readonly expandRoot?: boolean;
}

/** How tightly printed text binds. */
const enum Level {
  Sum,
  Product,
  Power,
  Atom,
}

interface Printed {
  readonly text: string;
  readonly level: Level;
}

interface Style {
  /** For a number that is not negative. */
  number(value: number): Printed;
  name(name: string): string;
  bracket(text: string): string;
  times(a: string, b: string): string;
  application(node: Application, args: Printed[]): Printed;
  readonly senses: Readonly<Record<'=' | '<=' | '>=', string>>;
}

const LONGEST_TEXT = 50_000_000;

function atLeast(level: Level, part: Printed, style: Style): string {
  return part.level >= level ? part.text : style.bracket(part.text);
}

const TEXT: Style = {
  number: (value) => ({ text: value === Math.PI ? 'pi' : String(value), level: Level.Atom }),
  name: (name) => name,
  bracket: (text) => `(${text})`,
  // 2 / x, not 2 * 1 / x.
  times: (a, b) => (b.startsWith('1 / ') ? a + b.slice(1) : `${a} * ${b}`),
  senses: { '=': '=', '<=': '<=', '>=': '>=' },
  application({ operator }, args) {
    const [a, b] = args;
    if (operator === OPERATORS.pow)
      return { text: `${atLeast(Level.Atom, a, this)}^${atLeast(Level.Atom, b, this)}`, level: Level.Power };
    if (operator !== OPERATORS.mul && operator !== OPERATORS.div) {
      return { text: `${operator.name}(${args.map((arg) => arg.text).join(', ')})`, level: Level.Atom };
    }
    const sign = operator === OPERATORS.mul ? '*' : '/';
    return {
      text: `${atLeast(Level.Product, a, this)} ${sign} ${atLeast(Level.Power, b, this)}`,
      level: Level.Product,
    };
  },
};

const GREEK =
  /^(alpha|beta|[gG]amma|[dD]elta|epsilon|zeta|eta|[tT]heta|kappa|[lL]ambda|mu|nu|[xX]i|rho|[sS]igma|tau|[pP]hi|chi|[pP]si|[oO]mega)$/;
const LATEX_ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
};

/** Any text, made safe for LaTeX's text mode. */
export function escapeLatex(text: string): string {
  return text.replace(/[\\^~{}$&#%_]/g, (sign) => LATEX_ESCAPES[sign] ?? `\\${sign}`).replace(/\s+/g, ' ');
}

/** What follows the first `_`, or the final digits, becomes a subscript. */
export function latexName(name: string): string {
  const word = (text: string): string => {
    if (GREEK.test(text)) return `\\${text}`;
    return /^([A-Za-z]|\d+)$/.test(text) ? text : `\\textit{${escapeLatex(text)}}`;
  };
  const [, stem, index] = /^([^_.]+)_([^.]+)$/.exec(name) ?? /^(\p{L}+)(\d+)$/u.exec(name) ?? [];
  return stem === undefined ? word(name) : `${word(stem)}_{${word(index)}}`;
}

const LATEX: Style = {
  number(value) {
    if (value === Math.PI || value === Infinity)
      return { text: value === Math.PI ? '\\pi' : '\\infty', level: Level.Atom };
    const [digits, exponent] = String(value).split('e');
    if (exponent === undefined) return { text: digits, level: Level.Atom };
    return { text: `${digits === '1' ? '' : `${digits} \\times `}10^{${Number(exponent)}}`, level: Level.Product };
  },
  name: latexName,
  bracket: (text) => `\\left(${text}\\right)`,
  times: OPERATORS.mul.latex,
  senses: { '=': '=', '<=': '\\le', '>=': '\\ge' },
  application({ operator }, args) {
    if (operator === OPERATORS.mul || operator === OPERATORS.gate) {
      return { text: operator.latex(...args.map((arg) => atLeast(Level.Product, arg, this))), level: Level.Product };
    }
    const texts = args.map((arg, i) =>
      operator === OPERATORS.pow && i === 0 ? atLeast(Level.Atom, arg, this) : arg.text,
    );
    return {
      text: operator.latex(...texts),
      level: operator === OPERATORS.pow || operator === OPERATORS.div ? Level.Power : Level.Atom,
    };
  },
};

function printSum({ coefficients, offset }: Sum, operands: Printed[], style: Style): Printed {
  const terms = operands.map((operand, i) => {
    const size = Math.abs(coefficients[i]);
    const text = atLeast(Level.Product, operand, style);
    return { isNegative: coefficients[i] < 0, text: size === 1 ? text : style.times(style.number(size).text, text) };
  });
  if (offset !== 0) {
    const term = { isNegative: offset < 0, text: style.number(Math.abs(offset)).text };
    // 1 - x reads better than -x + 1.
    if (terms[0].isNegative && offset > 0) terms.unshift(term);
    else terms.push(term);
  }
  let text = (terms[0].isNegative ? '-' : '') + terms[0].text;
  for (const term of terms.slice(1)) text += (term.isNegative ? ' - ' : ' + ') + term.text;
  return { text, level: terms.length === 1 && !terms[0].isNegative ? Level.Product : Level.Sum };
}

function print(root: Expr | Relation, style: Style, options: PrintOptions): string {
  if ('sense' in root) {
    const sense = style.senses[root.sense === 'between' ? '<=' : root.sense];
    return partsOf(root)
      .map((part) => print(part, style, options))
      .join(` ${sense} `);
  }
  const nameOf = (node: Expr): string | undefined =>
    options.expandRoot && node === root && node.kind !== 'symbol' ? undefined : options.names?.get(node);
  const visit = (node: Expr, operands: Printed[]): Printed => {
    const name = nameOf(node);
    if (name !== undefined || node.kind === 'symbol')
      return { text: style.name(name ?? String(node)), level: Level.Atom };
    if (node.kind === 'constant') {
      return node.value < 0
        ? { text: `-${style.number(-node.value).text}`, level: Level.Sum }
        : style.number(node.value);
    }
    if (operands.reduce((length, operand) => length + operand.text.length, 0) > LONGEST_TEXT) {
      throw new NotApplicableError('the expression is too long to print in one piece', 'Name its shared parts');
    }
    return node.kind === 'sum' ? printSum(node, operands, style) : style.application(node, operands);
  };
  return fold<Printed>([root], visit, (node) => nameOf(node) !== undefined)[0].text;
}

export function toText(expr: Expr | Relation, options: PrintOptions = {}): string {
  return print(expr, TEXT, options);
}

export function toLatex(expr: Expr | Relation, options: PrintOptions = {}): string {
  return print(expr, LATEX, options);
}

const DEEPEST_UNNAMED = 100;

/**
 * The parts to name so that printing stays linear in the size of the graph and shallow enough to parse: those used
 * more than once that hold at least `fewestNodes` nodes, and one in every long chain. Inner parts come first.
 */
export function partsWorthNaming(roots: readonly Expr[], fewestNodes = 12): Expr[] {
  const { nodes, operandStart, operands, roots: rootPositions } = orderGraph(roots);
  const uses = new Int32Array(nodes.length);
  for (const position of [...operands, ...rootPositions]) uses[position]++;
  const sizes = new Float64Array(nodes.length).fill(1);
  const depths = new Int32Array(nodes.length);
  return nodes.filter((node, i) => {
    for (let k = operandStart[i]; k < operandStart[i + 1]; k++) {
      sizes[i] += sizes[operands[k]];
      depths[i] = Math.max(depths[i], depths[operands[k]] + 1);
    }
    const isWorthIt =
      node.operands.length > 0 && ((uses[i] > 1 && sizes[i] >= fewestNodes) || depths[i] >= DEEPEST_UNNAMED);
    if (isWorthIt) [sizes[i], depths[i]] = [1, 0];
    return isWorthIt;
  });
}
