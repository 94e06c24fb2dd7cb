/** Proofs that a nonlinear program is unbounded: a feasible point, and a ray from it along which the objective falls for ever. */
import { additiveForms } from '../../../ad/additive.js';
import { isContinuous } from '../../../ad/curvature/shape.js';
import { derivative } from '../../../ad/differentiate.js';
import { isDefinedOn, nodeValue, rangeOf } from '../../../ad/evaluate.js';
import { symbol, type Expr, type Operand } from '../../../ad/graph.js';
import { NONNEGATIVE, type Interval } from '../../../ad/interval/arithmetic.js';
import { isOperation } from '../../../ad/operators.js';
import { add, scale } from '../../../ad/sum.js';
import { fold, orderGraph, substituteAll, symbolsOf } from '../../../ad/traverse.js';
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import { parameterValues } from '../../../formulations/model/values.js';
import type { LinearBackend } from '../linear/program.js';
import type { ModelProgram } from '../model-program.js';
import { measureAt, type Limits } from './limits.js';
import { affinePartsAt, costOf, limitedRow, matrixOf } from './linear-rows.js';

const MOST_RAYS = 20;

/** With the variables of the nonlinear terms held at x the program is linear, and the back-end decides. */
function isUnboundedInLinearPart(
  program: ModelProgram,
  bodies: readonly Expr[],
  limits: Limits,
  x: Float64Array,
  lp: LinearBackend,
  timeLimit: number,
): boolean {
  const symbols = program.model.variables.map((variable) => variable.symbol);
  const curved = new Set(
    symbolsOf(additiveForms(bodies, symbols).flatMap(({ nonlinear }) => nonlinear.map(({ term }) => term))),
  );
  const isHeld = (j: number): boolean => curved.has(symbols[j]);
  const origin = x.map((value, j) => (isHeld(j) ? value : 0));
  const rows = affinePartsAt(program, origin, isHeld);
  if (!rows.every(({ offset }) => Number.isFinite(offset))) return false;
  const matrix = matrixOf(rows.slice(0, -1).map((row, i) => limitedRow(row, i, limits)));
  const cost = costOf(rows[rows.length - 1], x.length);
  const { lower, upper } = limits;
  return lp.solve({ ...matrix, cost, offset: 0, lower, upper }, { timeLimit }).status === 'unbounded';
}

/**
 * The limit of a continuous expression as its one symbol grows without end, by the arithmetic of infinities. It is NaN
 * for an indeterminate form, and at a pole, whose sign a limit of 0 does not tell.
 */
function limitOf(expr: Expr): number {
  const [limit] = fold<number>([expr], (node, operands) => {
    const [a, b] = operands;
    const isPole = (isOperation(node, 'div') && b === 0) || (isOperation(node, 'pow') && a === 0 && b < 0);
    const isIndeterminate = isOperation(node, ['gate', 'atan2', 'tan']) || (isOperation(node, 'pow') && b === 0);
    if (isPole || isIndeterminate || operands.some(Number.isNaN)) return NaN;
    const value = nodeValue(node, operands, () => Infinity);
    // From finite operands only a logarithm reaches infinity. Any other node has overflowed.
    const hasOverflowed = !Number.isFinite(value) && operands.length > 0 && operands.every(Number.isFinite);
    return hasOverflowed && !isOperation(node, ['log', 'log10']) ? NaN : value;
  });
  return limit;
}

/** Along x + t d, t >= 0, intervals must show that no row moves toward a bound, and that the objective has no floor. */
function fallsAlong(
  program: ModelProgram,
  bodies: readonly Expr[],
  limits: Limits,
  x: Float64Array,
  d: Float64Array,
): boolean {
  if (d.some((step, j) => (step > 0 && limits.upper[j] < Infinity) || (step < 0 && limits.lower[j] > -Infinity)))
    return false;
  const t = symbol('t');
  const ray = new Map<Expr, Operand>(parameterValues(program.model));
  program.model.variables.forEach((variable, j) => ray.set(variable.symbol, add(x[j], scale(d[j], t))));
  const box = (): Interval => NONNEGATIVE;
  return substituteAll(bodies, ray).every((body, i) => {
    const [lower, upper] = [limits.rowLower[i], limits.rowUpper[i]];
    if (lower === -Infinity && upper === Infinity) return true;
    const isSmooth = orderGraph([body]).nodes.every((node) => node.kind !== 'application' || isContinuous(node));
    if (!isSmooth || !isDefinedOn(body, box)) return false;
    const slope = rangeOf(derivative(body, t), box);
    if (slope.lower > slope.upper) return false;
    if (i === bodies.length - 1) return slope.upper < 0 || limitOf(body) === -Infinity;
    const range = rangeOf(body, box);
    return (slope.upper <= 0 || range.upper <= upper) && (slope.lower >= 0 || range.lower >= lower);
  });
}

/** `x` must be feasible. `far` is where a search ran off to, and suggests the rays. */
export function provesUnbounded(
  program: ModelProgram,
  bodies: readonly Expr[],
  limits: Limits,
  { x, far }: Record<'x' | 'far', Float64Array>,
  lp: LinearBackend,
  timeLimit: number,
): boolean {
  if (isUnboundedInLinearPart(program, bodies, limits, x, lp, timeLimit)) return true;
  const reach = far.reduce((most, value, j) => Math.max(most, Math.abs(value - x[j])), Number.MIN_VALUE);
  const heading = far.map((value, j) => Math.round((1024 * (value - x[j])) / reach) / 1024);
  const moving = [...heading.keys()].filter((j) => heading[j] !== 0).slice(0, MOST_RAYS);
  const rays = [heading, ...moving.map((k) => heading.map((step, j) => (j === k ? Math.sign(step) : 0)))];
  // The objective may only start to fall some way out, as -x^2 does from 0.
  const origins = (d: Float64Array): Float64Array[] => [x, x.map((value, j) => value + (1 + reach) * d[j])];
  return rays.some((d) =>
    origins(d).some((from) => isFeasible(program, limits, from) && fallsAlong(program, bodies, limits, from, d)),
  );
}

function isFeasible(program: ModelProgram, limits: Limits, x: Float64Array): boolean {
  return measureAt(program, limits, x).violation <= FEASIBILITY_TOLERANCE;
}
