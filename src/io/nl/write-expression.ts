/** Expressions in the prefix form of a text .nl file, with shared parts as defined variables. */
import { NotApplicableError } from '../../../ad/errors.js';
import type { Application, Expr, Sum } from '../../../ad/graph.js';
import { isChoice, type OperatorName, OPERATORS } from '../../../ad/operators.js';
import { orderGraph } from '../../../ad/traverse.js';
import { COMMON_OPCODES, OPCODE } from './opcodes.js';

/** Lines of the file, with the operands still to be written out. */
type Form = (string | Expr)[];

/** A shared part that takes fewer lines than this is written out at each use. */
const FEWEST_LINES_TO_DEFINE = 8;
const FEWEST_CONDITIONAL_LINES_TO_DEFINE = 1000;

const op = (code: number): string => `o${code}`;
const ifPositive = (c: Expr, then: Form, otherwise: Form): Form => [
  ...[op(OPCODE.if), op(OPCODE.gt), c, 'n0'],
  ...then,
  ...otherwise,
];

const SPECIAL_FORMS: Record<Exclude<OperatorName, keyof typeof COMMON_OPCODES>, (...args: Expr[]) => Form> = {
  xlogx: (x) => [op(COMMON_OPCODES.mul), x, op(COMMON_OPCODES.log), x],
  min: (a, b) => [op(OPCODE.min), '2', a, b],
  max: (a, b) => [op(OPCODE.max), '2', a, b],
  step: (x) => ifPositive(x, ['n1'], ['n0']),
  sign: (x) => ifPositive(x, ['n1'], [op(OPCODE.if), op(OPCODE.lt), x, 'n0', 'n-1', 'n0']),
  ifelse: (c, a, b) => ifPositive(c, [a], [b]),
  gate: (a, b) => {
    const [first, second] = b.isSwitch && !a.isSwitch ? [b, a] : [a, b];
    return [op(OPCODE.if), op(OPCODE.eq), first, 'n0', 'n0', op(COMMON_OPCODES.mul), first, second];
  },
};

function sumForm({ operands, coefficients, offset }: Sum): Form {
  const terms = operands.map((operand, i): Form => {
    if (coefficients[i] === 1) return [operand];
    return coefficients[i] === -1
      ? [op(OPCODE.negate), operand]
      : [op(COMMON_OPCODES.mul), `n${coefficients[i]}`, operand];
  });
  if (offset !== 0) terms.push([`n${offset}`]);
  const head = terms.length > 2 ? [op(OPCODE.sum), String(terms.length)] : terms.length === 2 ? [op(OPCODE.plus)] : [];
  return [...head, ...terms.flat()];
}

function applicationForm({ operator, operands }: Application): Form {
  const name = operator.name as OperatorName;
  if (OPERATORS[name] !== operator) {
    throw new NotApplicableError(`a .nl file cannot hold the operator ${name}`, 'Write it with built-in functions');
  }
  if (name in COMMON_OPCODES) return [op(COMMON_OPCODES[name as keyof typeof COMMON_OPCODES]), ...operands];
  return SPECIAL_FORMS[name as keyof typeof SPECIAL_FORMS](...operands);
}

function formOf(node: Expr): Form {
  if (node.kind === 'sum') return sumForm(node);
  if (node.kind === 'application') return applicationForm(node);
  return node.kind === 'constant' ? [`n${node.value}`] : [];
}

/** The shared parts worth a definition, operands first. Without them a graph can take exponentially many lines. */
function partsToDefine(roots: readonly Expr[]): Expr[] {
  const { nodes } = orderGraph(roots);
  const uses = new Map<Expr, number>();
  for (const item of [...roots, ...nodes.flatMap(formOf)]) {
    if (typeof item !== 'string') uses.set(item, (uses.get(item) ?? 0) + 1);
  }
  // Other readers evaluate every definition, so a part that may be undefined on a branch not taken stays in place.
  const unconditional = new Set(orderGraph(roots, isChoice).nodes);
  const lengths = new Map<Form[number], number>();
  return nodes.filter((node) => {
    const length = formOf(node).reduce((total, item) => total + (lengths.get(item) ?? 1), 0);
    const fewest = unconditional.has(node) ? FEWEST_LINES_TO_DEFINE : FEWEST_CONDITIONAL_LINES_TO_DEFINE;
    const isDefined = length >= fewest && (uses.get(node) ?? 0) > 1;
    if (!isDefined && length > 1) lengths.set(node, length);
    return isDefined;
  });
}

export class ExpressionWriter {
  /** How many defined variables serve both rows and objective, the rows alone, and the objective alone. */
  readonly definedCounts: readonly number[];
  private readonly defined: readonly Expr[];
  private readonly indices = new Map<Expr, number>();

  /** `variables` are in the order of the file. */
  constructor(variables: readonly Expr[], rows: readonly Expr[], objectives: readonly Expr[]) {
    const parts = partsToDefine([...rows, ...objectives]);
    const [inRows, inObjectives] = [rows, objectives].map((roots) => new Set(orderGraph(roots).nodes));
    const groups = [
      parts.filter((part) => inRows.has(part) && inObjectives.has(part)),
      parts.filter((part) => !inObjectives.has(part)),
      parts.filter((part) => !inRows.has(part)),
    ];
    this.definedCounts = groups.map((group) => group.length);
    this.defined = groups.flat();
    [...variables, ...this.defined].forEach((node, index) => this.indices.set(node, index));
  }

  /** Appends the `V` segments. */
  writeDefinitions(lines: string[]): void {
    for (const node of this.defined) this.writeForm([`V${this.indices.get(node)} 0 0`, ...formOf(node)], lines);
  }

  writeForm(form: Form, lines: string[]): void {
    const stack = form.toReversed();
    for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
      if (typeof item === 'string') lines.push(item);
      else if (this.indices.has(item)) lines.push(`v${this.indices.get(item)}`);
      else for (const inner of formOf(item).reverse()) stack.push(inner);
    }
  }
}
