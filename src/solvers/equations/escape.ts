/**
 * Leaves a point where the residual has a minimum that is not 0, as in a flat term or at a jump, by trying the
 * equations of a neighbouring region. Section 4.2.2.2 of Rico-Ramirez (1998) proposes this.
 */
import type { Selection } from '../../../formulations/model/types.js';
import { norm2 } from '../../linalg/vectors.js';
import { nearestDefined } from './domain.js';
import type { Choice } from './layout.js';
import { chosenBlocks, switchTerm } from './regions.js';
import { minimumResiduals, rowResiduals } from './residuals.js';
import type { Restart } from './search.js';
import { Stepper } from './stepper.js';
import type { EquationSystem, Point } from './system.js';

/** One other term or side to try. The more of the residual its disjunction bears, and the nearer it is, the better. */
interface Exit {
  readonly name: string;
  readonly promise: number;
  take(): Point | undefined;
}

/** An exit is followed once by bold steps, and once by careful ones. */
const MOST_TIMES = 2;
const NEAR = 0.1;
const LEAST_BLAME = 1e-9;
const MOST_PROJECTIONS = 10;
/** How far into the new region the point is moved, in scaled distance. */
const DEPTH = 1e-3;

export class Escape {
  private readonly stepper: Stepper;
  /** How often each exit was taken, by the terms and sides that it left. */
  private readonly taken = new Map<string, Map<string, number>>();

  /** The system is that of the model as the user wrote it. */
  constructor(private readonly system: EquationSystem) {
    this.stepper = new Stepper(system, minimumResiduals);
  }

  /** The user's variables after one Newton step in a region not tried from here before. */
  from(stalled: Float64Array, held: Selection): (Restart & { terms: Selection }) | undefined {
    const { system } = this;
    const x = system.start.slice();
    x.set(stalled.subarray(0, system.userCount));
    const point = this.inTerms(system.settleAt(x), held);
    const place = `${point.terms} ${system.smallerSides(point)}`;
    const taken = this.taken.get(place) ?? new Map<string, number>();
    this.taken.set(place, taken);
    const exits = [
      ...system.layout.allChoices.flatMap((choice) => this.termExits(point, choice)),
      ...this.sideExits(point),
      this.nudge(point),
    ];
    const timesTaken = ({ name }: Exit): number => taken.get(name) ?? 0;
    for (const exit of exits.sort((a, b) => timesTaken(a) - timesTaken(b) || b.promise - a.promise)) {
      const times = timesTaken(exit);
      if (times === MOST_TIMES) break;
      taken.set(exit.name, times + 1);
      const next = exit.take();
      if (next)
        return { x: next.x.subarray(0, system.userCount), terms: system.selectionAt(next), isRepeat: times > 0 };
      system.differentiate(point, true);
    }
    return undefined;
  }

  /** A formulation with weights knows its terms better than the regions tell. */
  private inTerms(point: Point, held: Selection): Point {
    const { system } = this;
    // Reversed, a disjunction comes before those nested in it.
    for (const choice of system.layout.allChoices.toReversed()) {
      const term = choice.terms.findIndex(({ name }) => name === held.get(choice.name));
      if (term >= 0) switchTerm(choice, term, system.scaled(point), point.terms);
    }
    return system.at(point.x, point.terms);
  }

  private termExits(point: Point, choice: Choice): Exit[] {
    const current = point.terms[choice.index];
    if (current < 0) return [];
    const value = this.system.scaled(point);
    const blame = norm2(
      chosenBlocks(choice.terms[current], point.terms).flatMap(({ equations }) => equations.map(value)),
    );
    return choice.terms.flatMap(({ inequalities }, term) => {
      const distance = Math.max(0, ...inequalities.map(value)) || 0;
      const promise = ((blame || 0) + LEAST_BLAME) / (NEAR + distance);
      return term === current
        ? []
        : [{ name: `${choice.index}.${term}`, promise, take: () => this.enter(point, choice, term) }];
    });
  }

  private sideExits(point: Point): Exit[] {
    const { system } = this;
    const value = system.scaled(point);
    const sides = system.smallerSides(point);
    return system.layout.pairs.map(([a, b], k) => {
      const other = sides[k] === a ? b : a;
      const promise = (Math.abs(value(sides[k])) + LEAST_BLAME) / (NEAR + Math.abs(value(other)));
      const take = (): Point | undefined =>
        this.newtonStep(point, system.constraintRows(point, false).concat(sides.with(k, other)));
      return { name: `${k}`, promise, take };
    });
  }

  /** The residual may be stationary without a minimum, as that of x^2 = 4 is at 0. */
  private nudge({ x }: Point): Exit {
    const { system } = this;
    const hasMoved = (trial: Float64Array): boolean => trial.some((value, j) => value !== x[j]);
    const take = (): Point | undefined => {
      const near = nearestDefined(system, x, (trial) => hasMoved(trial) && system.error(system.at(trial)) < Infinity);
      return near && system.at(near);
    };
    return { name: 'nudge', promise: 0, take };
  }

  /** Projects onto the term's region, where its functions are defined, and steps by its equations. */
  private enter(from: Point, choice: Choice, term: number): Point | undefined {
    const { system, stepper } = this;
    let point = from;
    for (let projections = 0; projections < MOST_PROJECTIONS; projections++) {
      const violated = choice.terms[term].inequalities.filter((row) => point.values[row] >= 0);
      if (violated.length === 0) break;
      const model = stepper.linearizer.linearize(rowResiduals(system, point, violated));
      point = system.at(
        stepper.moved(point, model.newton()(model.residuals.map((value) => value + DEPTH))),
        from.terms,
      );
      system.differentiate(point, true);
    }
    const terms = from.terms.slice();
    switchTerm(choice, term, system.scaled(point), terms);
    const x = nearestDefined(system, point.x, (each) => system.error(system.at(each, terms)) < Infinity);
    if (!x) return undefined;
    point = system.at(x, terms);
    system.differentiate(point, true);
    const next = this.newtonStep(point, system.vanishingRows(point, false)) ?? point;
    return { ...next, terms };
  }

  private newtonStep(point: Point, rows: readonly number[]): Point | undefined {
    const model = this.stepper.linearizer.linearize(rowResiduals(this.system, point, rows));
    return this.stepper.leap(point, model.newtonStep());
  }
}
