/**
 * Wang's potential-reduction interior-point method (chapter 6 of Rico-Ramirez, 1998), with Mehrotra's and Gondzio's
 * corrections as options.
 *
 * The central path of a conditional model breaks at a jump, and where the residuals of both terms vanish together, as
 * at zero flow in a pipe. So beside the step that stops short of the boundary there is a second candidate: the whole
 * step, with the slacks centred anew at its end. The potential decides between them.
 */
import { DampedDescent } from '../../equations/damped-descent.js';
import { equationSolver, type EquationProblem } from '../../equations/equation-solver.js';
import { fischerBurmeisterResiduals } from '../../equations/residuals.js';
import type { Method } from '../../equations/search.js';
import { Stepper } from '../../equations/stepper.js';
import type { EquationSystem, Point } from '../../equations/system.js';
import type { Solver } from '../../solver.js';
import { NewtonSystem, lengthToBoundary, slacksAlong, type Direction } from './direction.js';
import { LEAST_PRODUCT, Potential, meanProduct, type Iterate } from './potential.js';

interface Corrections {
  /** Adds the second-order term of the products (6.35). */
  readonly mehrotra: boolean;
  /** Moves outlying products towards the mean (6.46). */
  readonly gondzio: boolean;
}

const LARGEST_FIRST_PRODUCT = 0.001;
/** A step goes at least this share of the way to the boundary, and more as mu falls. */
const LEAST_FRACTION = 0.99;
const SUFFICIENT_DECREASE = 1e-4;
/** A bold step inside the boundary must be this long. */
const SHORTEST_BOLD_STEP = 0.5;
const SHORTEST_STEP = 0.05;

class PotentialReduction implements Method {
  private readonly stepper: Stepper;
  private readonly descent: DampedDescent;
  private readonly potential: Potential;
  /** The last iterate, with the units that its slacks are in. */
  private last?: { iterate: Iterate; units: Float64Array };

  constructor(
    private readonly system: EquationSystem,
    { complete }: EquationProblem,
    private readonly corrections: Corrections,
  ) {
    this.stepper = new Stepper(system, fischerBurmeisterResiduals, complete);
    this.descent = new DampedDescent(this.stepper);
    this.potential = new Potential(system);
  }

  boldStep(point: Point): Point | undefined {
    const { potential } = this;
    const iterate = this.iterateAt(point);
    const newton = new NewtonSystem(this.stepper, iterate);
    const direction = newton.direction(this.corrections.mehrotra);
    const inside = this.longStepInside(iterate, this.centralized(newton, direction));
    const leapt = this.stepper.boldStep(point, newton.model, direction.step);
    const across = leapt && potential.balanced(leapt, meanProduct(iterate));
    const toBeat = Math.min(potential.at(iterate), across ? potential.at(across) : Infinity);
    return this.accept(inside && potential.at(inside) < toBeat ? inside : across);
  }

  /** The line search 6.29. Where it fails, as at a singular Jacobian, a damped step takes its place. */
  carefulStep(point: Point): Point | undefined {
    const { potential } = this;
    const iterate = this.iterateAt(point);
    const newton = new NewtonSystem(this.stepper, iterate);
    const direction = this.centralized(newton, newton.direction(this.corrections.mehrotra));
    const slope = (1 - direction.centring) * (potential.zeta - potential.pairCount);
    const current = potential.at(iterate);
    for (let length = this.longestStep(iterate, direction); length >= SHORTEST_STEP; length /= 2) {
      const trial = this.along(iterate, direction, length);
      if (potential.at(trial) <= current - SUFFICIENT_DECREASE * length * slope) return this.accept(trial);
    }
    return this.descent.step(point);
  }

  /** Centring carries a search over small features, for better or worse. */
  changeManner(): boolean {
    if (this.potential.isSharp || this.potential.pairCount === 0) return false;
    this.potential.isSharp = true;
    return true;
  }

  private centralized(newton: NewtonSystem, direction: Direction): Direction {
    return this.corrections.gondzio ? newton.centralized(direction) : direction;
  }

  /** The step to just short of the boundary, if it is long and keeps every bound. */
  private longStepInside(iterate: Iterate, direction: Direction): Iterate | undefined {
    const length = this.longestStep(iterate, direction);
    const step = direction.step.map((each) => length * each);
    const isOpen =
      length >= SHORTEST_BOLD_STEP && this.stepper.overshooting(iterate.point, step, Infinity).length === 0;
    return isOpen ? this.along(iterate, direction, length) : undefined;
  }

  private longestStep(iterate: Iterate, direction: Direction): number {
    const fraction = Math.max(LEAST_FRACTION, 1 - Math.sqrt(meanProduct(iterate)));
    return fraction * lengthToBoundary(iterate, direction);
  }

  private along(iterate: Iterate, direction: Direction, length: number): Iterate {
    const point = this.system.at(this.stepper.moved(iterate.point, direction.step, length));
    return { point, ...slacksAlong(iterate, direction, length) };
  }

  private accept(iterate?: Iterate): Point | undefined {
    this.last = iterate && { iterate, units: this.system.scaling.rowUnits.slice() };
    return iterate?.point;
  }

  /** The slacks of the last step in the current units, or new ones at a point that no step of this method gave. */
  private iterateAt(point: Point): Iterate {
    const { last, system } = this;
    if (last?.iterate.point !== point) return this.potential.balanced(point, LARGEST_FIRST_PRODUCT);
    const [u, v] = [last.iterate.u, last.iterate.v].map((slacks, side) =>
      slacks.map((slack, k) => {
        const row = system.layout.pairs[k][side];
        return Math.max(LEAST_PRODUCT, (slack * last.units[row]) / system.scaling.rowUnits[row]);
      }),
    );
    return { point, u, v };
  }
}

function wangSolver(name: string, corrections: Corrections): Solver<EquationProblem> {
  return equationSolver(name, (system, problem) => new PotentialReduction(system, problem, corrections));
}

export const WANG_SOLVERS: readonly Solver<EquationProblem>[] = [
  wangSolver('wang', { mehrotra: false, gondzio: false }),
  wangSolver('wang-mehrotra', { mehrotra: true, gondzio: false }),
  wangSolver('wang-gondzio', { mehrotra: false, gondzio: true }),
  wangSolver('wang-mehrotra-gondzio', { mehrotra: true, gondzio: true }),
];
