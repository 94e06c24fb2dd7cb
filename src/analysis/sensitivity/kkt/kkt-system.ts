/**
 * The linearized optimality conditions of a working set W (Ganesh and Biegler, equation 5):
 *
 *   H dz + J' du = -stationarity   in the variables,
 *   J_i dz = -residual_i           for i in W,   and du_i = 0 for the others.
 *
 * A variable on a bound of W is pinned: it leaves the matrix, and its multiplier comes from its own row afterwards.
 */
import { analyzeSymmetric } from '../../../linalg/factorize.js';
import { addProduct, addRow, addSymmetricProduct, addTransposedProduct, rowProduct } from '../../../linalg/products.js';
import { IterativeRefinement, multiplyTriplets } from '../../../linalg/refinement.js';
import type { Inertia, SymmetricFactorization, SymmetricPattern } from '../../../linalg/symmetric.js';
import { norm2 } from '../../../linalg/vectors.js';
import { isBound, type Bound } from '../program/conditions.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { randomVector } from '../vectors.js';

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
interface Diagonal {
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
  readonly variables: number[] = [];
  readonly rows: number[] = [];
  /** Variables with an added unit curvature, one for each direction that nothing else determines. */
  anchors: number[] = [];
  inertia: Inertia = { positive: 0, negative: 0, zero: 0 };
  private readonly pattern: SymmetricPattern;
  /** The matrix's entries are a diagonal, then these of the Hessian, then these of the Jacobian. */
  private readonly hessianSlots: number[] = [];
  private readonly jacobianSlots: number[] = [];
  private readonly factorization: SymmetricFactorization;
  private readonly refinement: IterativeRefinement;
  /** Work space of a solve. */
  private readonly side: Float64Array;
  private readonly solution: Float64Array;
  private values: Float64Array = new Float64Array(0);

  constructor(
    readonly program: ParametricProgram,
    readonly working: Uint8Array,
    /** Where the system was last factored. */
    public at: Linearization,
  ) {
    const isPinned = new Uint8Array(program.variableCount);
    program.conditions.forEach((condition, i) => {
      if (!working[i]) return;
      const mayPin = isBound(condition) && (condition.isEquality || !program.isHeld[condition.variable]);
      if (!mayPin || isPinned[condition.variable]) return void this.rows.push(i);
      isPinned[condition.variable] = 1;
      this.pins.push({ condition: i, bound: condition });
    });
    for (let j = 0; j < isPinned.length; j++) if (!isPinned[j]) this.variables.push(j);
    this.pattern = this.layOut();
    this.side = new Float64Array(this.pattern.size);
    this.solution = new Float64Array(this.pattern.size);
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
    const values = (this.values = this.gather(at));
    if (typeof diagonal === 'number') values.fill(diagonal, 0, variables.length);
    else {
      for (let k = 0; k < variables.length; k++) values[k] = diagonal.variables[variables[k]];
      for (let k = 0; k < rows.length; k++) values[variables.length + k] = diagonal.conditions[rows[k]];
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
    const { program, variables, rows, pins } = this;
    const primal = new Float64Array(program.symbols.length);
    const dual = new Float64Array(program.conditions.length);
    if (drive.parameters) primal.set(drive.parameters, program.variableCount);
    for (const { condition, bound } of pins) {
      const moved = rowProduct(program.jacobianPattern, this.at.jacobian, condition, primal);
      primal[bound.variable] = 0 - bound.sign * (moved + (drive.residuals?.[condition] ?? 0));
    }
    const gradient = new Float64Array(primal.length);
    let solution = this.rightHandSide(primal, drive, gradient);
    if (accuracy === 'rough') this.factorization.solve(solution);
    else solution = this.solveMatrix(solution);
    for (let k = 0; k < variables.length; k++) primal[variables[k]] = solution[k];
    for (let k = 0; k < rows.length; k++) dual[rows[k]] = solution[variables.length + k];

    addSymmetricProduct(program.hessianPattern, this.at.hessian, primal, gradient.fill(0));
    addTransposedProduct(program.jacobianPattern, this.at.jacobian, dual, gradient);
    for (const { condition, bound } of pins) {
      dual[condition] = 0 - bound.sign * (gradient[bound.variable] + (drive.stationarity?.[bound.variable] ?? 0));
      addRow(program.jacobianPattern, this.at.jacobian, condition, dual[condition], gradient);
    }
    const residuals = drive.residuals?.slice() ?? new Float64Array(dual.length);
    addProduct(program.jacobianPattern, this.at.jacobian, primal, residuals);
    return { primal, dual, residuals, gradient };
  }

  /**
   * The spectral radius of K^-1 (K' - K) for the matrix K' at a neighbouring point, by power iteration, and the
   * variables' part of its direction. No scaling changes it, and near 1 it says that K may as well be singular.
   */
  driftTo(neighbour: Linearization): { radius: number; direction: Float64Array } {
    const noise = randomVector(this.values.length);
    const difference = this.gather(neighbour);
    for (let k = this.pattern.size; k < difference.length; k++) {
      difference[k] += ENTRY_NOISE * noise[k] * this.values[k] - this.values[k];
    }
    let vector = randomVector(this.pattern.size);
    const norms = [0, 1, 2, 3].map(() => {
      const next = new Float64Array(vector.length);
      multiplyTriplets(this.pattern, difference, vector, next);
      this.factorization.solve((vector = next));
      return norm2(vector);
    });
    const direction = new Float64Array(this.program.variableCount);
    this.variables.forEach((variable, place) => (direction[variable] = vector[place]));
    return { radius: norms[3] === 0 ? 0 : Math.sqrt(norms[3] / norms[1]), direction };
  }

  /** `curvature` is work space, and starts at zero. */
  private rightHandSide(known: Float64Array, drive: Drive, curvature: Float64Array): Float64Array {
    const { program, at, variables, rows, side } = this;
    addSymmetricProduct(program.hessianPattern, at.hessian, known, curvature);
    for (let k = 0; k < variables.length; k++) {
      side[k] = 0 - curvature[variables[k]] - (drive.stationarity?.[variables[k]] ?? 0);
    }
    for (let k = 0; k < rows.length; k++) {
      const moved = rowProduct(program.jacobianPattern, at.jacobian, rows[k], known);
      side[variables.length + k] = 0 - (moved + (drive.residuals?.[rows[k]] ?? 0));
    }
    return side;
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

  private gather({ hessian, jacobian }: Linearization): Float64Array {
    const values = new Float64Array(this.pattern.rows.length);
    let at = this.pattern.size;
    for (const slot of this.hessianSlots) values[at++] = hessian[slot];
    for (const slot of this.jacobianSlots) values[at++] = jacobian[slot];
    return values;
  }

  private layOut(): SymmetricPattern {
    const { program, variables } = this;
    const placeOf = new Int32Array(program.symbols.length).fill(-1);
    variables.forEach((variable, place) => (placeOf[variable] = place));
    const size = variables.length + this.rows.length;
    const room = size + program.hessianPattern.columns.length + program.jacobianPattern.columns.length;
    const [rows, columns] = [new Int32Array(room), new Int32Array(room)];
    let count = 0;
    for (; count < size; count++) rows[count] = columns[count] = count;
    const blocks = [
      { source: program.hessianPattern, indices: variables, first: 0, slots: this.hessianSlots },
      { source: program.jacobianPattern, indices: this.rows, first: variables.length, slots: this.jacobianSlots },
    ];
    for (const { source, indices, first, slots } of blocks) {
      for (let place = 0; place < indices.length; place++) {
        for (let k = source.rowStart[indices[place]]; k < source.rowStart[indices[place] + 1]; k++) {
          if (placeOf[source.columns[k]] < 0) continue;
          rows[count] = first + place;
          columns[count++] = placeOf[source.columns[k]];
          slots.push(k);
        }
      }
    }
    return { size, rows: rows.subarray(0, count), columns: columns.subarray(0, count) };
  }
}
