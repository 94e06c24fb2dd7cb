import { clamp } from '../../linalg/vectors.js';
import { OUT_OF_TIME } from './checks.js';
import { solveContinuous } from './continuous.js';
import type { EngineRun } from './engine.js';
import type { Incumbent } from './incumbent.js';
import { presolved } from './presolve.js';
import type { LinearProgram, LinearResult } from './program.js';

/** A point this near to integer is worth rounding. It decides no status. */
const NEARLY_INTEGER = 1e-4;
/** Only integers without bounds can make a dive this much deeper than there are variables. */
const EXTRA_DEPTH = 2000;

interface Node {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly bound: number;
  readonly depth: number;
}

/**
 * Depth-first branch and bound with no integrality tolerance, for programs on which a library's own search cannot be
 * trusted. A node closes only on a checked certificate, and a point counts only with its integers fixed exactly.
 */
export function branchExactly(
  run: EngineRun,
  program: LinearProgram,
  incumbent: Incumbent,
  rootBound: number,
): LinearResult {
  const open: Node[] = [{ lower: program.lower, upper: program.upper, bound: rootBound, depth: 0 }];
  let closedBound = Infinity;
  while (run.secondsLeft > 0) {
    const node = open.pop();
    if (!node) break;
    const { bound, children } = incumbent.meets(node.bound)
      ? { bound: node.bound, children: [] }
      : explore(run, program, incumbent, node);
    if (children.length === 0) closedBound = Math.min(closedBound, bound);
    open.push(...children);
  }
  const bound = open.reduce((least, node) => Math.min(least, node.bound), closedBound);
  if (incumbent.meets(bound)) return incumbent.result(incumbent.x ? 'optimal' : 'infeasible', bound);
  if (run.secondsLeft <= 0) return incumbent.result('limit', bound, OUT_OF_TIME.reason);
  return incumbent.result(
    'failed',
    bound,
    'part of the search could not be settled; bound the integers and rescale the rows',
  );
}

function explore(
  run: EngineRun,
  program: LinearProgram,
  incumbent: Incumbent,
  node: Node,
): { bound: number; children: Node[] } {
  run.nodes++;
  const local = presolved({ ...program, lower: node.lower, upper: node.upper });
  if (!local) return { bound: Infinity, children: [] };
  const relaxation = solveContinuous(run, local);
  const bound = Math.max(node.bound, relaxation.bound);
  const { x } = relaxation;
  if (x?.every((value, j) => !local.isInteger?.[j] || fraction(value) <= NEARLY_INTEGER)) incumbent.offer(x);
  const j = incumbent.meets(bound) || node.depth > local.cost.length + EXTRA_DEPTH ? -1 : branchingVariable(local, x);
  if (j < 0) return { bound, children: [] };
  const value = x?.[j] ?? clamp(0, local.lower[j], local.upper[j]);
  const split = Math.min(Math.floor(value), local.upper[j] - 1);
  const child = { lower: local.lower, upper: local.upper, bound, depth: node.depth + 1 };
  const down = { ...child, upper: local.upper.with(j, split) };
  const up = { ...child, lower: local.lower.with(j, split + 1) };
  return { bound, children: value - split < 0.5 ? [up, down] : [down, up] };
}

function fraction(value: number): number {
  return Math.abs(value - Math.round(value));
}

/** The free integer whose rounding disturbs a row most; among whole ones, that with the largest coefficient. */
function branchingVariable(program: LinearProgram, x: Float64Array | undefined): number {
  const weight = program.cost.map((cost) => 1 + Math.abs(cost));
  program.pattern.columns.forEach((j, p) => (weight[j] = Math.max(weight[j], Math.abs(program.entries[p]))));
  let best = -1;
  let bestScore = 0;
  for (let j = 0; j < weight.length; j++) {
    if (!program.isInteger?.[j] || program.lower[j] === program.upper[j]) continue;
    const score = weight[j] * (fraction(x?.[j] ?? 0) + Number.EPSILON ** 2);
    if (score > bestScore) [best, bestScore] = [j, score];
  }
  return best;
}
