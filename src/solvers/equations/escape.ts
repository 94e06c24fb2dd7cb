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

/** A way out. Its promise rises with the residual that it does away with, and falls with its distance. */
interface Exit {
  readonly name: string;
  readonly promise: number;
  take(): Point | undefined;
}

/** To another term of one disjunction. */
interface Switch {
  readonly choice: Choice;
  readonly term: number;
  readonly promise: number;
}

/** An exit is followed once by bold steps, and once by careful ones. */
const MOST_TIMES = 2;
/** Switches with this share of the highest promise are also made all at once. */
const SHARE_TO_JOIN = 0.01;
const MOST_PROJECTIONS = 10;
/** How far into the new region the point is moved, in scaled distance. */
const DEPTH = 1e-3;
/** Residuals and distances count as at least these. */
const [LEAST_BLAME, LEAST_DISTANCE] = [1e-9, 0.1];

function promiseOf(blame: number, distance: number): number {
  return ((blame || 0) + LEAST_BLAME) / ((distance || 0) + LEAST_DISTANCE);
}

export class Escape {
  private readonly stepper: Stepper;
  /** How often each exit was taken, by the terms and sides that it left. */
  private readonly taken = new Map<string, Map<string, number>>();

  /** The system is that of the model as the user wrote it. */
  constructor(private readonly system: EquationSystem) {
    this.stepper = new Stepper(system, minimumResiduals);
  }

  /** The user's variables after the best exit that has been taken least often from these terms. */
  from(stalled: Float64Array, held: Selection): (Restart & { terms: Selection }) | undefined {
    const { system } = this;
    const point = this.pointAt(stalled, held);
    const place = `${point.terms} ${system.smallerSides(point)}`;
    const taken = this.taken.get(place) ?? new Map<string, number>();
    this.taken.set(place, taken);
    const timesTaken = ({ name }: Exit): number => taken.get(name) ?? 0;
    const exits = [...this.termExits(point), ...this.sideExits(point), this.nudge(point)];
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

  /** A formulation with weights knows its terms better than the regions tell, so they are held. */
  private pointAt(stalled: Float64Array, held: Selection): Point {
    const { system } = this;
    const x = system.start.slice();
    x.set(stalled.subarray(0, system.userCount));
    const point = system.settleAt(x);
    // Reversed, a disjunction comes before those nested in it.
    for (const choice of system.layout.allChoices.toReversed()) {
      const term = choice.terms.findIndex(({ name }) => name === held.get(choice.name));
      if (term >= 0) switchTerm(choice, term, system.scaled(point), point.terms);
    }
    return system.at(x, point.terms);
  }

  /** One for each other term, and first one for many together: a run of trays or valves may only switch as a whole. */
  private termExits(point: Point): Exit[] {
    const byChoice = this.system.layout.allChoices.map((choice) => this.switchesOf(point, choice));
    const exitBy = (name: string, promise: number, switches: Switch[]): Exit => ({
      name,
      promise,
      take: () => this.enter(point, switches),
    });
    const singles = byChoice.flat().map((each) => exitBy(`${each.choice.index}.${each.term}`, each.promise, [each]));
    const highest = singles.reduce((most, { promise }) => Math.max(most, promise), 0);
    const joint = byChoice
      .flatMap((each) => each.slice(0, 1))
      .filter(({ promise }) => promise >= SHARE_TO_JOIN * highest);
    return joint.length > 1 ? [exitBy('joint', highest, joint), ...singles] : singles;
  }

  /** The most promising first. */
  private switchesOf(point: Point, choice: Choice): Switch[] {
    const current = point.terms[choice.index];
    if (current < 0) return [];
    const value = this.system.scaled(point);
    const blame = norm2(
      chosenBlocks(choice.terms[current], point.terms).flatMap(({ equations }) => equations.map(value)),
    );
    return choice.terms
      .map(({ inequalities }, term) => ({
        choice,
        term,
        promise: promiseOf(blame, Math.max(0, ...inequalities.map(value))),
      }))
      .filter(({ term }) => term !== current)
      .sort((a, b) => b.promise - a.promise);
  }

  private sideExits(point: Point): Exit[] {
    const { system } = this;
    const value = system.scaled(point);
    const sides = system.smallerSides(point);
    return system.layout.pairs.map(([a, b], k) => {
      const other = sides[k] === a ? b : a;
      return {
        name: `${k}`,
        promise: promiseOf(Math.abs(value(sides[k])), Math.abs(value(other))),
        take: () => this.newtonStep(point, system.constraintRows(point, false).concat(sides.with(k, other))),
      };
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

  /** Moves into the terms' regions, where their functions are defined, and steps by their equations. */
  private enter(from: Point, switches: readonly Switch[]): Point | undefined {
    const { system } = this;
    const inside = this.projected(
      from,
      switches.flatMap(({ choice, term }) => choice.terms[term].inequalities),
    );
    const terms = from.terms.slice();
    for (const { choice, term } of switches) switchTerm(choice, term, system.scaled(inside), terms);
    const x = nearestDefined(system, inside.x, (each) => system.error(system.at(each, terms)) < Infinity);
    if (!x) return undefined;
    const point = system.at(x, terms);
    system.differentiate(point, true);
    return { ...(this.newtonStep(point, system.vanishingRows(point, false)) ?? point), terms };
  }

  private projected(from: Point, inequalities: readonly number[]): Point {
    const { system, stepper } = this;
    let point = from;
    for (let projections = 0; projections < MOST_PROJECTIONS; projections++) {
      const violated = inequalities.filter((row) => point.values[row] >= 0);
      if (violated.length === 0) break;
      const model = stepper.linearizer.linearize(rowResiduals(system, point, violated));
      const step = model.newton()(model.residuals.map((value) => value + DEPTH));
      point = system.at(stepper.moved(point, step), from.terms);
      system.differentiate(point, true);
    }
    return point;
  }

  private newtonStep(point: Point, rows: readonly number[]): Point | undefined {
    const model = this.stepper.linearizer.linearize(rowResiduals(this.system, point, rows));
    return this.stepper.leap(point, model.newtonStep());
  }
}
