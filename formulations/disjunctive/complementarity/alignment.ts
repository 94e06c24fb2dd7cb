/**
 * Users write the equations of a term in any order, and either way round. Both rewrites combine the k-th equations of
 * neighbouring terms, so these are first matched and oriented to continue one another across the boundary.
 */
import { gradient } from '../../../ad/differentiate.js';
import { evaluateAll } from '../../../ad/evaluate.js';
import type { Sym } from '../../../ad/graph.js';
import { symbolsOf } from '../../../ad/traverse.js';
import { scaleCondition, type Alternative, type Condition, type TermReader } from './conditions.js';
import { addMultiple, proportion } from './linear-form.js';

type Slopes = ReadonlyMap<Sym, number>;

/** Below this share of its length, nothing is left of a gradient along the boundary. */
const NEGLIGIBLE = 1e-9;

function slopesOf({ residual }: Condition, reader: TermReader): Slopes {
  const variables = symbolsOf(residual).filter((each) => !reader.parameters.has(each));
  const values = evaluateAll(gradient(residual, variables), reader.sample);
  return new Map(variables.map((each, j) => [each, Number.isFinite(values[j]) ? values[j] : 0]));
}

function inner(a: Slopes, b: Slopes): number {
  let total = 0;
  for (const [variable, slope] of a) total += slope * (b.get(variable) ?? 0);
  return total;
}

/** The cosine between two gradients along the boundary, and the factor that takes b nearest to a there. */
function compareSlopes(a: Slopes, b: Slopes, normal: Slopes): { likeness: number; factor: number } {
  const normalSquared = inner(normal, normal) || 1;
  const along = (u: Slopes, v: Slopes): number => inner(u, v) - (inner(u, normal) * inner(v, normal)) / normalSquared;
  const isAcross = (u: Slopes): boolean => along(u, u) <= NEGLIGIBLE * inner(u, u);
  const product = isAcross(a) || isAcross(b) ? inner : along;
  const cosine = product(a, b) / Math.sqrt(product(a, a) * product(b, b));
  if (!(Math.abs(cosine) > NEGLIGIBLE)) return { likeness: 0, factor: 1 };
  return { likeness: Math.abs(cosine), factor: Number((product(a, b) / product(b, b)).toPrecision(13)) };
}

/** An inequality of a that one of b reverses, at the same level or beyond. */
export function separatingBoundary(a: Alternative, b: Alternative, isTouching: boolean): Condition | undefined {
  return a.region.find((mine) =>
    b.region.some((theirs) => {
      const found = proportion(theirs.form, mine.form);
      return found && found.factor < 0 && (isTouching ? found.remainder === 0 : found.remainder >= 0);
    }),
  );
}

/** An alternative with its equations matched to a neighbour's, and how alike they are in all. */
interface Match {
  readonly aligned: Alternative;
  readonly likeness: number;
}

function alignWith(model: Alternative, other: Alternative, reader: TermReader): Match {
  const boundary = separatingBoundary(model, other, true);
  const normal = boundary ? slopesOf(boundary, reader) : new Map<Sym, number>();
  const [mine, theirs] = [model, other].map(({ equations }) => equations.map((each) => slopesOf(each, reader)));
  const matches = mine
    .flatMap((a, slot) => theirs.map((b, from) => ({ slot, from, ...compareSlopes(a, b, normal) })))
    .sort((a, b) => b.likeness - a.likeness);
  const equations: Condition[] = [];
  const taken = new Set<number>();
  let total = 0;
  for (const { slot, from, factor, likeness } of matches) {
    if (equations[slot] || taken.has(from)) continue;
    taken.add(from);
    total += likeness;
    // The factor's size is kept only where it makes the two equations meet exactly on the boundary.
    const jump = addMultiple(model.equations[slot].form, -factor, other.equations[from].form);
    const isContinuous = boundary !== undefined && proportion(jump, boundary.form) !== undefined;
    equations[slot] = scaleCondition(isContinuous ? factor : Math.sign(factor), other.equations[from]);
  }
  return { aligned: { ...other, equations }, likeness: total };
}

/**
 * The same alternatives in the same order. All must have the same number of equations. Each follows the neighbour that
 * it is most like, along a maximum spanning tree.
 */
export function alignEquations(alternatives: readonly Alternative[], reader: TermReader): Alternative[] {
  const aligned = [...alternatives];
  const waiting = new Map<number, Match | undefined>(alternatives.slice(1).map((_, i) => [i + 1, undefined]));
  for (let latest = 0; waiting.size > 0;) {
    for (const [j, known] of waiting) {
      if (!separatingBoundary(aligned[latest], alternatives[j], true)) continue;
      const match = alignWith(aligned[latest], alternatives[j], reader);
      if (!known || match.likeness > known.likeness) waiting.set(j, match);
    }
    const [next, match] = [...waiting].reduce((a, b) => ((b[1]?.likeness ?? -1) > (a[1]?.likeness ?? -1) ? b : a));
    aligned[next] = (match ?? alignWith(aligned[latest], alternatives[next], reader)).aligned;
    waiting.delete(next);
    latest = next;
  }
  return aligned;
}
