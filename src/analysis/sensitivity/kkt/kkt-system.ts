/**
 * The linearized optimality conditions of a working set W (Ganesh and Biegler, equation 5):
 *
 *   H dz + J' du = -stationarity   in the variables,
 *   J_i dz = -residual_i           for i in W,   and du_i = 0 for the others.
 *
 * A variable on a bound of W is pinned: it leaves the matrix, and its multiplier comes from its own row afterwards.
 * Each long loop has a function to itself. V8 recompiles a function of several such loops again and again.
 */
import { analyzeSymmetric } from '../../../linalg/factorize.js';
import { addProduct, addRow, addSymmetricProduct, addTransposedProduct, rowProduct } from '../../../linalg/products.js';
import { IterativeRefinement, multiplyTriplets } from '../../../linalg/refinement.js';
import type { Inertia, SymmetricFactorization } from '../../../linalg/symmetric.js';
import { axpy, norm2 } from '../../../linalg/vectors.js';
import { isBound, type Bound } from '../program/conditions.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { gather, membersOf, randomVector, scatter, shaken } from '../vectors.js';
import { kktPattern, type KktPattern } from './pattern.js';

/** What moves the solution. A part that is left out is zero. */
export interface Drive {
  readonly parameters?: ArrayLike<number>;
  readonly stationarity?: Float64Array;
  readonly residuals?: Float64Array;
}

export interface Step {
  /** dz: the variables and then the parameters. */
  readonly primal: Float64Array;
  readonly dual: Float64Array;
  /** The change of every residual, the drive's part included. */
  readonly residuals: Float64Array;
  /** H dz + J' du. In the parameters it is the change of the objective's sensitivities. */
  readonly gradient: Float64Array;
}

/** A bound that pins its variable, and its index among the conditions. */
interface Pin {
  readonly condition: number;
  readonly bound: Bound;
}

/** What is added to the matrix's diagonal, by the indices of the program. */
export interface Diagonal {
  readonly variables: Float64Array;
  readonly conditions: Float64Array;
}

const REFINEMENT_TOLERANCE = 1e-13;
/** A larger relative residual calls for stricter pivots. */
const LARGEST_RESIDUAL = 1e-11;
/** Stands for rounding in the entries when the matrix is compared with a neighbour. */
const ENTRY_NOISE = 1e-14;

export class KktSystem {
  readonly pins: Pin[] = [];
  /** The variables and the conditions in the matrix, in its order. */
  readonly variables: number[];
  readonly rows: number[] = [];
  /** Variables with an added unit curvature, one for each direction that nothing else determines. */
  anchors: number[] = [];
  inertia: Inertia = { positive: 0, negative: 0, zero: 0 };
  private readonly pattern: KktPattern;
  private readonly factorization: SymmetricFactorization;
  private readonly refinement: IterativeRefinement;
  /** Work space of a solve. */
  private readonly side: Float64Array;
  private readonly solution: Float64Array;
  /** Stands for the parts that a drive leaves out. */
  private readonly zeros: Record<'stationarity' | 'residuals', Float64Array>;
  private values: Float64Array = new Float64Array(0);

  constructor(
    readonly program: ParametricProgram,
    readonly working: Uint8Array,
    /** Where the system was last factored. */
    public at: Linearization,
  ) {
    this.variables = membersOf(this.splitWorkingSet());
    this.pattern = kktPattern(program, this.variables, this.rows);
    this.side = new Float64Array(this.pattern.size);
    this.solution = new Float64Array(this.pattern.size);
    this.zeros = { stationarity: new Float64Array(at.point.length), residuals: new Float64Array(working.length) };
    this.factorization = analyzeSymmetric(this.pattern);
    this.refinement = new IterativeRefinement(this.pattern.size, REFINEMENT_TOLERANCE);
  }

  /** Whether L curves downward along some direction that keeps the working set. */
  get hasNegativeCurvature(): boolean {
    return this.inertia.negative > this.rows.length;
  }

  /** Factors at a point, with this added to the diagonal; a number goes to the Hessian's. False if the matrix is singular. */
  factor(at: Linearization = this.at, diagonal: number | Diagonal = 0): boolean {
    this.at = at;
    this.anchors = [];
    const { variables, rows } = this;
    const values = (this.values = this.entriesAt(at));
    if (typeof diagonal === 'number') values.fill(diagonal, 0, variables.length);
    else {
      gather(diagonal.variables, variables, values, 0);
      gather(diagonal.conditions, rows, values, variables.length);
    }
    this.inertia = this.factorization.factor(this.values);
    return this.inertia.zero === 0;
  }

  /** As `factor`, but a singular matrix gets an anchor at each zero pivot. False if that does not mend it. */
  factorAnchored(at: Linearization = this.at): boolean {
    if (this.factor(at)) return true;
    const probe = new Float64Array(this.pattern.size);
    multiplyTriplets(this.pattern, this.values, randomVector(probe.length), probe);
    this.factorization.solve(probe);
    this.variables.forEach((variable, place) => {
      if (probe[place] !== 0) return;
      this.values[place] = 1;
      this.anchors.push(variable);
    });
    this.inertia = this.factorization.factor(this.values);
    return this.inertia.zero === 0;
  }

  /** A rough solve skips the iterative refinement. */
  solve(drive: Drive, accuracy: 'full' | 'rough' = 'full'): Step {
    const { program, at, variables, rows, side } = this;
    const {
      parameters = [],
      stationarity = this.zeros.stationarity,
      residuals: offsets = this.zeros.residuals,
    } = drive;
    const primal = new Float64Array(program.symbols.length);
    primal.set(parameters, program.variableCount);
    this.movePins(offsets, primal);

    const gradient = stationarity.slice();
    addSymmetricProduct(program.hessianPattern, at.hessian, primal, gradient);
    gather(gradient, variables, side, 0);
    this.gatherResiduals(offsets, primal);
    negate(side);
    if (accuracy === 'rough') this.factorization.solve(side);
    const solution = accuracy === 'rough' ? side : this.solveMatrix(side);
    const dual = new Float64Array(program.conditions.length);
    scatter(solution, 0, variables, primal);
    scatter(solution, variables.length, rows, dual);

    addSymmetricProduct(program.hessianPattern, at.hessian, primal, gradient.fill(0));
    addTransposedProduct(program.jacobianPattern, at.jacobian, dual, gradient);
    this.loadPins(stationarity, gradient, dual);
    const residuals = offsets.slice();
    addProduct(program.jacobianPattern, at.jacobian, primal, residuals);
    return { primal, dual, residuals, gradient };
  }

  /**
   * The spectral radius of K^-1 (K' - K) for the matrix K' at a neighbouring point, by power iteration, and the
   * variables' part of its direction. No scaling changes it, and near 1 it says that K may as well be singular.
   */
  driftTo(neighbour: Linearization): { radius: number; direction: Float64Array } {
    const difference = this.entriesAt(neighbour);
    axpy(-1, this.values, difference);
    axpy(1, shaken(this.values, ENTRY_NOISE, 1), difference);
    difference.fill(0, 0, this.pattern.size);
    let vector = randomVector(this.pattern.size);
    const norms = [0, 1, 2, 3].map(() => {
      const next = new Float64Array(vector.length);
      multiplyTriplets(this.pattern, difference, vector, next);
      this.factorization.solve((vector = next));
      return norm2(vector);
    });
    const direction = new Float64Array(this.program.variableCount);
    scatter(vector, 0, this.variables, direction);
    return { radius: norms[3] === 0 ? 0 : Math.sqrt(norms[3] / norms[1]), direction };
  }

  /** Fills `pins` and `rows`, and returns 1 for each variable that is not pinned. */
  private splitWorkingSet(): Uint8Array {
    const { conditions, isHeld, variableCount } = this.program;
    const isFree = new Uint8Array(variableCount).fill(1);
    for (const i of membersOf(this.working)) {
      const bound = conditions[i];
      if (isBound(bound) && isFree[bound.variable] && (bound.isEquality || !isHeld[bound.variable])) {
        isFree[bound.variable] = 0;
        this.pins.push({ condition: i, bound });
      } else this.rows.push(i);
    }
    return isFree;
  }

  /** Each pinned variable follows its bound. */
  private movePins(offsets: Float64Array, primal: Float64Array): void {
    const { program, at, pins } = this;
    for (const { condition, bound } of pins) {
      const moved = rowProduct(program.jacobianPattern, at.jacobian, condition, primal);
      primal[bound.variable] = 0 - bound.sign * (moved + offsets[condition]);
    }
  }

  /** Each pin's multiplier takes up what is left of the gradient in its variable. */
  private loadPins(stationarity: Float64Array, gradient: Float64Array, dual: Float64Array): void {
    const { program, at, pins } = this;
    for (const { condition, bound } of pins) {
      dual[condition] = 0 - bound.sign * (gradient[bound.variable] + stationarity[bound.variable]);
      addRow(program.jacobianPattern, at.jacobian, condition, dual[condition], gradient);
    }
  }

  /** Writes the rows' residuals after the known part of a move into `side`. */
  private gatherResiduals(offsets: Float64Array, known: Float64Array): void {
    const { program, at, variables, rows, side } = this;
    for (let k = 0; k < rows.length; k++) {
      side[variables.length + k] = rowProduct(program.jacobianPattern, at.jacobian, rows[k], known) + offsets[rows[k]];
    }
  }

  private solveMatrix(rightHandSide: Float64Array): Float64Array {
    const { pattern, values, factorization, solution } = this;
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => multiplyTriplets(pattern, values, x, product),
      solve: (side: Float64Array) => factorization.solve(side),
    };
    while (
      this.refinement.solve(system, rightHandSide, solution) > LARGEST_RESIDUAL &&
      factorization.improveStability()
    ) {
      factorization.factor(values);
    }
    return solution;
  }

  private entriesAt({ hessian, jacobian }: Linearization): Float64Array {
    const { size, rows, hessianSlots, jacobianSlots } = this.pattern;
    const values = new Float64Array(rows.length);
    gather(hessian, hessianSlots, values, size);
    gather(jacobian, jacobianSlots, values, size + hessianSlots.length);
    return values;
  }
}

function negate(values: Float64Array): void {
  for (let k = 0; k < values.length; k++) values[k] = 0 - values[k];
}
