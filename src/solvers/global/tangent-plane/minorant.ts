import { factorCholesky } from '../../../linalg/dense.js';
import { linearRange, type Box } from '../../../verify/box.js';
import type { Leaf } from '../../../verify/certificate.js';
import { exact, type Interval } from '../../../verify/interval.js';
import type { Descent } from './descent.js';
import type { SurfaceTerm } from './surface.js';

/** Taken off the diagonal, relative to its parts, so that hints which pass here also pass with outward rounding. */
const PIVOT_MARGIN = 1e-10;
/** The largest component's curvature enters every entry, and more would swamp them. The others' need only stay finite. */
const LEAST_CURVATURE = { largest: -1e7, others: -1e30 };
/** The rest of the room is left for the checker's rounding, which grows with the height of a cell above the plane. */
const SPENT_SHARE = 1 - 1e-9;
/** Weights in the choice of a coordinate to cut, found by counting cells on the examples. */
const SPLIT_WEIGHTS = { crossTerms: 0.3, entropy: 0.01, width: 0.002 };

/**
 * The quadratic below a surface on one cell, as src/verify/cell.ts derives it, but in plain floating point.
 * It finds the hints with which the checker proves a bound, and the coordinate to cut where there are none.
 */
export class Minorant {
  private readonly ranges: { a?: (box: Box) => Interval; b: (box: Box) => Interval }[];
  /** The lower triangle of the terms' part of K, along e_j - e_m. Row and column m stay zero. */
  private readonly matrix: Float64Array;
  private readonly work: Float64Array;
  private readonly widths: Float64Array;
  private readonly uncertainty: Float64Array;
  private readonly shares: Float64Array;
  private readonly drops: Float64Array;
  private readonly curvature: Float64Array;
  private box: Box = { lower: [], upper: [] };
  private m = 0;

  constructor(private readonly descent: Descent) {
    const { size, terms } = descent.surface;
    const rangeOf = (form: Float64Array): ((box: Box) => Interval) => linearRange(Array.from(form, exact));
    this.ranges = terms.map(({ a, b, isLogarithm }) => ({ a: isLogarithm ? rangeOf(a) : undefined, b: rangeOf(b) }));
    [this.matrix, this.work] = [size * size, size * size].map((length) => new Float64Array(length));
    [this.widths, this.uncertainty, this.shares, this.drops, this.curvature] = Array.from(
      { length: 5 },
      () => new Float64Array(size),
    );
  }

  /** Builds the quadratic at the point that the descent has reached in this cell. */
  build(box: Box): void {
    const { x, surface } = this.descent;
    this.box = box;
    this.m = 0;
    for (let i = 0; i < x.length; i++) {
      if (x[i] > x[this.m]) this.m = i;
      const width = (this.widths[i] = box.upper[i] - box.lower[i]);
      const entropy = (1 - (3 * x[i]) / (2 * x[i] + box.upper[i])) / box.upper[i];
      this.uncertainty[i] = width * width * (SPLIT_WEIGHTS.width + SPLIT_WEIGHTS.entropy * entropy);
    }
    this.matrix.fill(0);
    for (let k = 0; k < surface.terms.length; k++) {
      this.addTerm(surface.terms[k], this.ranges[k].a?.(box), this.ranges[k].b(box));
    }
  }

  /** Whether the surface seems to stay at or above `target` in the cell. If so, `hints` gives the proof. */
  reaches(target: number): boolean {
    const room = this.descent.value - target;
    if (!(room > 0)) return false;
    this.spendRoom(SPENT_SHARE * room);
    const { matrix, work, m } = this;
    const { size } = this.descent.surface;
    const shared = this.diagonal(m);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) work[i * size + j] = i === m || j === m ? 0 : matrix[i * size + j] + shared;
      const own = this.diagonal(i);
      const margin = PIVOT_MARGIN * (Math.abs(own) + Math.abs(shared) + Math.abs(matrix[i * size + i]));
      work[i * size + i] += i === m ? 1 : own - margin;
    }
    return factorCholesky(work, size);
  }

  hints(): Leaf {
    const { x, multiplier } = this.descent;
    const point = new Array<number>(x.length);
    const curvature = new Array<number>(x.length);
    for (let i = 0; i < x.length; i++) {
      point[i] = x[i];
      curvature[i] = this.curvature[i];
    }
    return { point, curvature, multiplier };
  }

  /** The coordinate whose width costs the quadratic the most. */
  mostUncertain(): number {
    const { uncertainty } = this;
    let worst = 0;
    for (let i = 1; i < uncertainty.length; i++) if (uncertainty[i] > uncertainty[worst]) worst = i;
    return worst;
  }

  private diagonal(i: number): number {
    return 3 / (2 * this.descent.x[i] + this.box.upper[i]) - this.curvature[i];
  }

  private addTerm(term: SurfaceTerm, rangeOfA: Interval | undefined, rangeOfB: Interval): void {
    const { W, A, B, v, s } = term;
    const { matrix, widths, m } = this;
    const size = v.length;
    const betaLow = rangeOfB.lo / B;
    const betaHigh = rangeOfB.hi / B;
    const alphaLow = rangeOfA ? rangeOfA.lo / A : betaLow;
    const alphaHigh = rangeOfA ? rangeOfA.hi / A : betaHigh;
    const weighted = W > 0 ? (2 / alphaLow + 1 / betaLow) / 3 : 3 / (2 * alphaHigh + betaHigh);
    const crossLow = 2 / (alphaHigh + betaHigh);
    const radius = ((1 / alphaLow + 1 / betaLow) / 2 - crossLow) / 2;
    const middle = crossLow + radius;
    let extentOfV = 1e-30;
    let extentOfS = 1e-30;
    for (let j = 0; j < size; j++) {
      extentOfV += widths[j] * Math.abs(v[j] - v[m]);
      extentOfS += widths[j] * Math.abs(s[j] - s[m]);
    }
    const balance = extentOfS / extentOfV;
    const vv = (rangeOfA ? -W * weighted : 0) - radius * balance;
    const ss = -radius / balance;
    for (let i = 0; i < size; i++) {
      const vi = v[i] - v[m];
      const si = s[i] - s[m];
      const timesV = vv * vi + middle * si;
      const timesS = middle * vi + ss * si;
      for (let j = 0; j <= i; j++) matrix[i * size + j] += timesV * (v[j] - v[m]) + timesS * (s[j] - s[m]);
      const loss = radius * (balance * vi * vi + (si * si) / balance);
      this.uncertainty[i] += SPLIT_WEIGHTS.crossTerms * widths[i] * widths[i] * loss;
    }
    this.blame(term, radius * extentOfV * extentOfS);
  }

  /** Shares a term's loss among the coordinates by how far each moves a'x and b'x. */
  private blame({ a, b, A, B, isLogarithm }: SurfaceTerm, loss: number): void {
    const { widths, shares } = this;
    let weight = 0;
    let meanA = 0;
    let meanB = 0;
    for (let i = 0; i < a.length; i++) {
      const square = widths[i] * widths[i];
      weight += square;
      meanA += square * a[i];
      meanB += square * b[i];
    }
    let total = Number.MIN_VALUE;
    for (let i = 0; i < a.length; i++) {
      const movesA = isLogarithm ? Math.abs(a[i] - meanA / weight) / A : 0;
      total += shares[i] = widths[i] * (movesA + Math.abs(b[i] - meanB / weight) / B);
    }
    for (let i = 0; i < a.length; i++) this.uncertainty[i] += loss * (shares[i] / total);
  }

  /** Gives each coordinate a share of the room, and the least curvature that keeps its parabola within that share. */
  private spendRoom(room: number): void {
    const { x, multiplier, surface } = this.descent;
    const { drops, box } = this;
    let totalDrop = 0;
    for (let i = 0; i < x.length; i++) {
      const slope = surface.gradient[i] - multiplier;
      totalDrop += drops[i] = Math.max(0, slope * (x[i] - (slope > 0 ? box.lower[i] : box.upper[i])));
    }
    const covered = Math.min(1, (0.99 * room) / totalDrop);
    const spare = (room - covered * totalDrop) / x.length;
    for (let i = 0; i < x.length; i++) {
      const slope = surface.gradient[i] - multiplier;
      const least = leastCurvature(slope, covered * drops[i] + spare, box.lower[i] - x[i], box.upper[i] - x[i]);
      this.curvature[i] = Math.max(least, i === this.m ? LEAST_CURVATURE.largest : LEAST_CURVATURE.others / x[i]);
    }
  }
}

/** The least c with slope d + c d^2 / 2 >= -share for all d from `left` to `right`. */
function leastCurvature(slope: number, share: number, left: number, right: number): number {
  const touch = (-2 * share) / slope;
  if (touch > left && touch < right) return (slope * slope) / (2 * share);
  return Math.max((-2 * (share + slope * left)) / (left * left), (-2 * (share + slope * right)) / (right * right));
}
