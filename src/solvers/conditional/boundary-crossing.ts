/**
 * The boundary crossing algorithm (Zaher, 1995; chapter 4 of Rico-Ramirez, 1998). Each step is Newton's for the terms
 * that the point lies in. A step that gains by crossing any number of boundaries is taken whole. One that does not ends
 * on the first boundary, and from there the direction of least norm descends in all neighbouring regions at once.
 * Without disjunctions this is a damped Newton method.
 */
import { NotApplicableError } from '../../../ad/errors.js';
import { allDisjunctions, conditionsOf } from '../../../formulations/model/parts.js';
import type { ModelData, Term } from '../../../formulations/model/types.js';
import { dot } from '../../linalg/vectors.js';
import { DampedDescent } from '../equations/damped-descent.js';
import { equationSolver } from '../equations/equation-solver.js';
import type { Block } from '../equations/layout.js';
import { chosenBlocks, fitOf, switchTerm } from '../equations/regions.js';
import { fischerBurmeisterResiduals, rowResiduals } from '../equations/residuals.js';
import type { Method } from '../equations/search.js';
import { Stepper } from '../equations/stepper.js';
import type { EquationSystem, Point } from '../equations/system.js';
import { shortestCombination, type Part } from './minimum-norm.js';

const BISECTIONS = 45;
const SHORTEST_STEP = 1e-6;

/** For a disjunction with several terms that hold the point, the equations of each. */
type Junction = readonly (readonly number[])[];

class BoundaryCrossing implements Method {
  private readonly stepper: Stepper;
  private readonly descent: DampedDescent;

  constructor(private readonly system: EquationSystem) {
    this.stepper = new Stepper(system, fischerBurmeisterResiduals);
    this.descent = new DampedDescent(this.stepper, (point, step) => this.acrossOrOnto(point, step));
  }

  boldStep(point: Point): Point | undefined {
    return this.stepper.boldStep(point, this.stepper.modelAt(point));
  }

  carefulStep(point: Point): Point | undefined {
    const junctions = this.junctionsAt(point, this.system.layout);
    const steps = [this.descent.step(point), junctions.length > 0 ? this.leaveBoundary(point, junctions) : undefined];
    return steps.filter((each) => each !== undefined).sort((a, b) => this.stepper.merit(a) - this.stepper.merit(b))[0];
  }

  /** The whole step if it gains; else its part up to the first boundary. */
  private acrossOrOnto(point: Point, step: Float64Array): Point {
    const { stepper, system } = this;
    const whole = stepper.trial(point, step);
    const blocks = chosenBlocks(system.layout, point.terms).slice(1);
    const holding = blocks.flatMap(({ inequalities }) => inequalities).filter((row) => point.values[row] <= 0);
    const isInside = ({ values }: Point): boolean => holding.every((row) => values[row] <= 0);
    if (stepper.merit(whole) < stepper.merit(point) || isInside(whole)) return whole;
    let [inside, outside] = [0, 1];
    for (let i = 0; i < BISECTIONS; i++) {
      const middle = (inside + outside) / 2;
      if (isInside(system.at(stepper.moved(point, step, middle), point.terms))) inside = middle;
      else outside = middle;
    }
    return stepper.trial(point, step, inside);
  }

  private junctionsAt(point: Point, block: Block): Junction[] {
    const value = this.system.scaled(point);
    return block.choices.flatMap((choice) => {
      const holding = [...choice.terms.keys()].filter((term) => fitOf(choice.terms[term], value).distance === 0);
      if (holding.length < 2) return this.junctionsAt(point, choice.terms[point.terms[choice.index]]);
      const terms = point.terms.slice();
      const equations = holding.map((term) => {
        switchTerm(choice, term, value, terms);
        return chosenBlocks(choice.terms[term], terms).flatMap((each) => each.equations);
      });
      return [equations];
    });
  }

  /** The boundary analysis: a gradient step that descends on all sides, if there is one. */
  private leaveBoundary(point: Point, junctions: readonly Junction[]): Point | undefined {
    const { system, stepper } = this;
    const value = system.scaled(point);
    const varying = new Set(junctions.flat(2));
    const commonRows = system.vanishingRows(point).filter((row) => !varying.has(row));
    const common = stepper.linearizer.linearize(rowResiduals(system, point, commonRows)).gradient();
    const partOf = (rows: readonly number[]): Part => {
      const part = new Map<number, number>();
      for (const row of rows) {
        for (const [column, slope] of stepper.linearizer.slopesOf(row))
          part.set(column, (part.get(column) ?? 0) + value(row) * slope);
      }
      return part;
    };
    const shortest = shortestCombination(
      common,
      junctions.map((equations) => equations.map(partOf)),
    );
    // To first order, |F|^2 / 2 falls to 0 at this length.
    const length = stepper.merit(point) ** 2 / dot(shortest, shortest);
    if (!(length < Infinity)) return undefined;
    return stepper.backtrack(
      point,
      shortest.map((slope) => -length * slope),
      1,
      SHORTEST_STEP,
    );
  }
}

/** One term may go without a region: it then competes with the others by its residual. */
function requireRegions(model: ModelData): void {
  const hasRegion = (term: Term): boolean =>
    term.disjunctions.length > 0 || conditionsOf(term).some(({ relation }) => relation.sense !== '=');
  const bare = allDisjunctions(model).find(({ terms }) => terms.filter((term) => !hasRegion(term)).length > 1);
  if (!bare) return;
  const remedy = 'Give each its "when", or choose the formulation complementarity or big-m';
  throw new NotApplicableError(`the terms of ${bare.name} have no regions`, remedy, bare.origin);
}

export const boundaryCrossing = equationSolver('boundary-crossing', (system, { model }) => {
  requireRegions(model);
  return new BoundaryCrossing(system);
});
