/** The corners and jumps of abs, min, floor and their like, at which a derivative does not exist. */
import type { Application, Expr } from '../../../../ad/graph.js';
import { hasCorner, isOperation } from '../../../../ad/operators.js';
import { toText } from '../../../../ad/print.js';
import { sub } from '../../../../ad/sum.js';
import { orderGraph } from '../../../../ad/traverse.js';
import type { Optimum } from '../optimum/regularity.js';
import { Slopes } from './slopes.js';

/** Relative to the terms of a switch. */
const CORNER_WIDTH = 1e-9;
const LONGEST_LABEL = 60;

/** Whether the value itself may jump, so that a constraint's slack is no protection. */
export function hasJump(node: Expr): boolean {
  return hasCorner(node) && !isOperation(node, ['abs', 'min', 'max']);
}

/** The expressions that keep their values along a corner. */
function switchesOf(node: Application): readonly Expr[] {
  const { operands } = node;
  if (isOperation(node, ['min', 'max'])) return [sub(operands[0], operands[1])];
  return isOperation(node, 'ifelse') ? [operands[0]] : operands;
}

/** The corners on which an optimum lies, among those of some expressions. */
export class Corners {
  readonly nodes: readonly Application[];
  private readonly switches: Slopes;
  /** The node of each switch. */
  private readonly owners: readonly Application[];

  constructor(optimum: Optimum, rows: readonly Expr[]) {
    const { program, at } = optimum.system;
    this.nodes = cornersAt(optimum, orderGraph(rows).nodes.filter(hasCorner));
    this.switches = new Slopes(program, this.nodes.flatMap(switchesOf), at.point);
    this.owners = this.nodes.flatMap((node) => switchesOf(node).map(() => node));
  }

  /** Those that a move in this direction crosses. */
  crossedBy(direction: Float64Array): Expr[] {
    const [rates, sizes] = [this.switches.along(direction), this.switches.sizesAlong(direction)];
    return this.owners.filter((_, k) => !(Math.abs(rates[k]) <= CORNER_WIDTH * sizes[k]));
  }
}

/** Rounding moves a point off its corner, so a switch counts as whole where the point's noise can make it so. */
function cornersAt({ system: { program, at }, noise }: Optimum, candidates: readonly Application[]): Application[] {
  const switches = candidates.map(switchesOf);
  const slopes = new Slopes(program, switches.flat(), at.point);
  const [sizes, doubts] = [slopes.sizesAlong(at.point), slopes.sizesAlong(noise.primal)];
  const values = slopes.values.map((value, k) =>
    Math.abs(value - Math.round(value)) <= CORNER_WIDTH * sizes[k] + doubts[k] ? Math.round(value) : value,
  );
  let next = 0;
  return candidates.filter((node, k) => {
    const own = values.subarray(next, (next += switches[k].length));
    return isOperation(node, ['min', 'max']) ? own[0] === 0 : node.operator.isKink(...own);
  });
}

export function cornerLabel(node: Expr): string {
  const text = toText(node);
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}...` : text;
}
