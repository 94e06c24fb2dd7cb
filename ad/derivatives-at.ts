import { gradient, hessian } from './differentiate.js';
import { InputError } from './errors.js';
import { evaluateAll, nodeValue, type Assignment } from './evaluate.js';
import type { Expr, Sym } from './graph.js';
import { OPERATORS } from './operators.js';
import { fold, symbolsOf } from './traverse.js';

export interface PointDerivatives {
  readonly value: number;
  /** By name. An entry is NaN where there is no derivative, and infinite where the slope is. */
  readonly gradient: Record<string, number>;
  readonly hessian: Record<string, Record<string, number>>;
  /** False when the gradient is not finite, or the point lies on a corner or a jump. */
  readonly isDifferentiable: boolean;
  readonly warnings: string[];
}

/** For each variable that passes through an operator at a corner or a jump, that operator's name. */
function kinksAt(expr: Expr, variables: readonly Sym[], point: Assignment<number>): Map<Sym, string> {
  const [{ kinked }] = fold<{ value: number; kinked: Expr[] }>([expr], (node, operands) => {
    const args = operands.map((operand) => operand.value);
    const operator = node.kind === 'application' ? node.operator : undefined;
    const untaken = operator === OPERATORS.ifelse ? (args[0] > 0 ? 2 : 1) : -1;
    const inherited = operands.flatMap((operand, i) => (i === untaken ? [] : operand.kinked));
    return {
      value: nodeValue(node, args, point),
      kinked: operator?.isKink(...args) ? [node] : [...new Set(inherited)],
    };
  });
  const kinks = new Map<Sym, string>();
  for (const node of kinked) {
    if (node.kind === 'application') for (const each of symbolsOf(node)) kinks.set(each, node.operator.name);
  }
  return new Map([...kinks].filter(([each]) => variables.includes(each)));
}

/** The value, gradient and Hessian at one point, with a warning for whatever does not exist there. */
export function derivativesAt(
  expr: Expr,
  point: Assignment<number>,
  variables: readonly Sym[] = symbolsOf(expr),
): PointDerivatives {
  const entries = hessian(expr, variables);
  if (new Set(variables.map(String)).size < variables.length)
    throw new InputError('two of the variables have one name', 'Rename one, since the result goes by name');
  const [value, ...numbers] = evaluateAll(
    [expr, ...gradient(expr, variables), ...entries.map((entry) => entry.value)],
    point,
  );
  const kinks = kinksAt(expr, variables, point);
  const isDefined = Number.isFinite(value);
  const slopes = variables.map((each, i) => (isDefined && !kinks.has(each) ? numbers[i] : NaN));
  const matrix = variables.map(() => variables.map(() => 0));
  entries.forEach(({ row, column }, k) => (matrix[row][column] = matrix[column][row] = numbers[variables.length + k]));
  const curvatures = matrix.map((row, i) =>
    row.map((entry, j) => (Number.isNaN(slopes[i]) || Number.isNaN(slopes[j]) ? NaN : entry)),
  );

  const warnings = variables.flatMap((each, i) => {
    if (!isDefined) return i === 0 ? ['the expression is not defined at this point'] : [];
    if (kinks.has(each))
      return [`not differentiable in ${each.name} at this point: ${kinks.get(each)} has a corner or a jump there`];
    if (Number.isNaN(slopes[i]))
      return [`not differentiable in ${each.name} at this point: the chain rule gives no value`];
    if (!Number.isFinite(slopes[i])) return [`not differentiable in ${each.name} at this point: the slope is infinite`];
    return Number.isFinite(curvatures[i][i]) ? [] : [`not twice differentiable in ${each.name} at this point`];
  });
  const byName = <T>(items: readonly T[]): Record<string, T> =>
    Object.fromEntries(variables.map(({ name }, i) => [name, items[i]]));
  const isDifferentiable = isDefined && slopes.every(Number.isFinite);
  return { value, gradient: byName(slopes), hessian: byName(curvatures.map(byName)), isDifferentiable, warnings };
}
