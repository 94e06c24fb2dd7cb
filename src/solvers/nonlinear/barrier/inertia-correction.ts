import type { Direction } from './iterate.js';
import type { NewtonSystem } from './newton-system.js';

const FIRST_SHIFT = 1e-4;
const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e40;
const FIRST_GROWTH = 100;
const GROWTH = 8;
const DECAY = 1 / 3;
const ROW_SHIFT = 1e-8;
/** A solve that leaves a larger relative residual calls for stricter pivoting. */
const ACCURATE_RESIDUAL = 1e-9;
/** One that leaves more than this is taken for a sign of a singular matrix. */
const USABLE_RESIDUAL = 1e-5;
/** After this many singular matrices in a row, the rows are taken to be dependent everywhere. */
const SINGULAR_STREAK = 3;

/**
 * Algorithm IC of the paper: shifts the Hessian by deltaW until it is positive definite on the null space of the
 * rows, and the rows by deltaC when they are dependent.
 */
export class InertiaCorrection {
  /** The shift of the Hessian in the latest step. */
  deltaW = 0;
  private lastShift = 0;
  private singularStreak = 0;

  constructor(private readonly system: NewtonSystem) {}

  /** Factors the system with the smallest shifts that serve, and solves it. False if none does. */
  solve(mu: number, solution: Direction): boolean {
    const { system } = this;
    const { variableCount, rowCount } = system.layout;
    const rowShift = ROW_SHIFT * Math.min(mu, 1) ** 0.25;
    let deltaC = this.singularStreak >= SINGULAR_STREAK ? rowShift : 0;
    this.deltaW = 0;
    while (this.deltaW <= LARGEST_SHIFT) {
      const { positive, negative, zero } = system.factor(this.deltaW, deltaC);
      let looksDependent = negative < rowCount && positive + zero > variableCount;
      if (positive === variableCount && (zero === 0 || deltaC > 0)) {
        const residual = system.solve(solution);
        if (!(residual <= ACCURATE_RESIDUAL) && system.matrix.factorization.improveStability()) continue;
        if (residual <= USABLE_RESIDUAL) {
          if (this.deltaW > 0) this.lastShift = this.deltaW;
          this.singularStreak = deltaC > 0 ? this.singularStreak + 1 : 0;
          return true;
        }
        looksDependent = rowCount > 0;
      }
      if (looksDependent && deltaC === 0) {
        deltaC = rowShift;
      } else {
        if (looksDependent) deltaC = Math.min(10 * deltaC, 1e4 * rowShift);
        this.deltaW = this.nextShift();
      }
    }
    return false;
  }

  /** Shifts the rows from now on, so that a step need not remove the last trace of their residuals. */
  softenRows(): void {
    this.singularStreak = SINGULAR_STREAK;
  }

  private nextShift(): number {
    const { deltaW, lastShift } = this;
    if (deltaW === 0) return lastShift === 0 ? FIRST_SHIFT : Math.max(SMALLEST_SHIFT, DECAY * lastShift);
    return deltaW * (lastShift === 0 || deltaW > 1e5 * lastShift ? FIRST_GROWTH : GROWTH);
  }
}
