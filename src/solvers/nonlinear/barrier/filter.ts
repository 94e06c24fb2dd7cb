/** The margins by which a step must improve the infeasibility theta or the barrier function phi. */
const GAMMA_THETA = 1e-5;
const GAMMA_PHI = 1e-8;
const ARMIJO_FRACTION = 1e-8;
/** The exponents of the switching condition, length (-slope)^S_PHI > theta^S_THETA. */
const S_PHI = 2.3;
const S_THETA = 1.1;
const SHORTEST_STEP_SAFETY = 0.05;
/** A step that multiplies phi by more than this must cut theta to a clear fraction. */
const LARGEST_RISE = 1e5;
const CLEAR_REDUCTION = 0.9;
/** The filter is emptied when it alone has cut this many steps in a row short, but only so many times. */
const BLOCKED_STREAK = 5;
const MOST_RESETS = 5;

/** The point that a step starts from. */
export interface Reference {
  readonly theta: number;
  readonly phi: number;
  /** The derivative of phi along the step. */
  readonly slope: number;
}

/** a <= b, but for rounding errors in numbers of the given size. */
function atMost(a: number, b: number, size: number): boolean {
  return a - b <= 10 * Number.EPSILON * Math.abs(size);
}

/** The acceptance test of the line search: pairs (theta, phi) that no later point may be worse than in both. */
export class Filter {
  private entries: { theta: number; phi: number }[] = [];
  readonly largestTheta: number;
  private readonly smallTheta: number;
  private lastRefusalWasByEntry = false;
  private blockedStreak = 0;
  private resets = 0;

  constructor(firstTheta: number, growthAllowed: number) {
    this.largestTheta = growthAllowed * Math.max(1, firstTheta);
    this.smallTheta = 1e-4 * Math.max(1, firstTheta);
  }

  clear(): void {
    this.entries = [];
  }

  /** Bars later points from coming back to the reference. */
  add(reference: Reference): void {
    const theta = (1 - GAMMA_THETA) * reference.theta;
    const phi = reference.phi - GAMMA_PHI * reference.theta;
    this.entries = this.entries.filter((entry) => entry.theta < theta || entry.phi < phi);
    this.entries.push({ theta, phi });
  }

  /** Whether no entry dominates the pair. */
  admits(theta: number, phi: number): boolean {
    return this.entries.every((entry) => theta <= entry.theta || atMost(phi, entry.phi, entry.phi));
  }

  /** Whether a step of the given length may end at (theta, phi). */
  accepts(reference: Reference, length: number, theta: number, phi: number): boolean {
    if (theta > this.largestTheta) return false;
    const improves =
      reference.theta <= this.smallTheta && promisesDescent(reference, length)
        ? meetsArmijo(reference, length, phi)
        : improvesEither(reference, theta, phi);
    if (improves && this.admits(theta, phi)) return true;
    this.lastRefusalWasByEntry = improves;
    return false;
  }

  /** Notes an accepted step. One that was not a clear descent of phi leaves an entry behind. */
  record(reference: Reference, length: number, phi: number): void {
    this.blockedStreak = this.lastRefusalWasByEntry ? this.blockedStreak + 1 : 0;
    this.lastRefusalWasByEntry = false;
    if (this.blockedStreak >= BLOCKED_STREAK && this.resets < MOST_RESETS) {
      this.resets++;
      this.blockedStreak = 0;
      this.clear();
    }
    if (!promisesDescent(reference, length) || !meetsArmijo(reference, length, phi)) this.add(reference);
  }

  /** The length below which the linear model predicts that no step will be accepted. */
  shortestStep({ theta, slope }: Reference): number {
    let length = GAMMA_THETA;
    if (slope < 0) {
      length = Math.min(length, (GAMMA_PHI * theta) / -slope);
      if (theta <= this.smallTheta) length = Math.min(length, theta ** S_THETA / (-slope) ** S_PHI);
    }
    return SHORTEST_STEP_SAFETY * length;
  }
}

function promisesDescent({ theta, slope }: Reference, length: number): boolean {
  return slope < 0 && length * (-slope) ** S_PHI > theta ** S_THETA;
}

function meetsArmijo(reference: Reference, length: number, phi: number): boolean {
  return atMost(phi - reference.phi, ARMIJO_FRACTION * length * reference.slope, reference.phi);
}

function improvesEither(reference: Reference, theta: number, phi: number): boolean {
  const soars = phi - reference.phi > LARGEST_RISE * Math.max(10, Math.abs(reference.phi));
  if (soars) return theta < CLEAR_REDUCTION * reference.theta;
  return (
    atMost(theta, (1 - GAMMA_THETA) * reference.theta, reference.theta) ||
    atMost(phi - reference.phi, -GAMMA_PHI * reference.theta, reference.phi)
  );
}
