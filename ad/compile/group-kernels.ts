import { hessian, hessianVector, jacobian, type Entry } from '../differentiate.js';
import { InputError } from '../errors.js';
import { abs, dot, ifelse, mul } from '../functions.js';
import { isConstant, symbol, type Expr, type Sym, ZERO } from '../graph.js';
import { sum } from '../sum.js';
import type { Group } from './shapes.js';
import { canGenerateCode, generateKernel } from './source.js';
import { lowerToSteps, type Kernel, type Load, type Store } from './steps.js';
import { tapeKernel } from './tape.js';

/** `compiled` generates JavaScript where that is allowed and pays; `tape` never does. */
export type KernelBackend = 'compiled' | 'tape';

/** Beyond this many steps V8 leaves generated chunks unoptimized, and the tape is faster. */
const LONGEST_GENERATED_PROGRAM = 20_000;

/** The rows and columns of matrix entries, instance after instance. */
export interface Positions {
  readonly rows: number[];
  readonly columns: number[];
}

/** The kernels of one group. An instance's index record holds its variables, its rows, and then its matrix slots. */
export class GroupKernels {
  /** The current values of the group's coefficient table. */
  readonly data: Float64Array;
  private readonly weights: Sym[];
  private readonly directions: Sym[];
  private readonly loads = new Map<Sym, Load>();
  private readonly slotColumn: number;
  private firstDerivatives?: Entry[];
  private secondDerivatives?: Entry[];

  constructor(
    readonly group: Group,
    private readonly backend: KernelBackend,
  ) {
    const { variables, coefficients, outputs } = group;
    this.data = new Float64Array(group.coefficientTable.length);
    this.weights = outputs.map(() => symbol('weight'));
    this.directions = variables.map(() => symbol('direction'));
    this.slotColumn = variables.length + outputs.length;
    variables.forEach((each, column) => this.loads.set(each, { array: 'x', column }));
    this.directions.forEach((each, column) => this.loads.set(each, { array: 'direction', column }));
    this.weights.forEach((each, i) => this.loads.set(each, { array: 'weights', column: variables.length + i }));
    coefficients.forEach((each, column) => this.loads.set(each, { array: 'data', column }));
  }

  private get jacobianEntries(): Entry[] {
    return (this.firstDerivatives ??= jacobian(this.group.outputs, this.group.variables));
  }

  private get hessianEntries(): Entry[] {
    return (this.secondDerivatives ??= hessian(dot(this.weights, this.group.outputs), this.group.variables));
  }

  appendJacobianPositions({ rows, columns }: Positions): void {
    const { count, rowTable, variableTable, outputs, variables } = this.group;
    for (let i = 0; i < count; i++) {
      for (const { row, column } of this.jacobianEntries) {
        rows.push(rowTable[i * outputs.length + row]);
        columns.push(variableTable[i * variables.length + column]);
      }
    }
  }

  appendHessianPositions({ rows, columns }: Positions): void {
    const { variableTable, variables } = this.group;
    for (let record = 0; record < variableTable.length; record += variables.length) {
      for (const { row, column } of this.hessianEntries) {
        rows.push(Math.max(variableTable[record + row], variableTable[record + column]));
        columns.push(Math.min(variableTable[record + row], variableTable[record + column]));
      }
    }
  }

  /** Adds the values to the first array. */
  values(): Kernel {
    return this.build(this.valueStores());
  }

  /** Adds the values to the first array, and the entries to their slots in the second. */
  jacobian(slots: Int32Array): Kernel {
    return this.build([...this.valueStores(), ...this.entryStores(this.jacobianEntries)], slots);
  }

  /** Adds the entries to their slots in the second array. */
  hessian(slots: Int32Array): Kernel {
    return this.build(this.entryStores(this.hessianEntries), slots);
  }

  /** The same, but slower, with every row of weight 0 switched off. */
  guardedHessian(slots: Int32Array): Kernel {
    const { outputs, variables } = this.group;
    const terms = outputs.map((output, i) => ifelse(abs(this.weights[i]), mul(this.weights[i], output), 0));
    const place = ({ row, column }: Entry): number => row * variables.length + column;
    const guarded = new Map(hessian(sum(terms), variables).map((entry) => [place(entry), entry.value]));
    const entries = this.hessianEntries.map((entry) => ({ ...entry, value: guarded.get(place(entry)) ?? ZERO }));
    return this.build(this.entryStores(entries), slots);
  }

  /** Adds the product to the first array. */
  hessianVector(): Kernel {
    const product = hessianVector(dot(this.weights, this.group.outputs), this.group.variables, this.directions);
    return this.build(storesFrom(product, 'first', 0));
  }

  private valueStores(): Store[] {
    return storesFrom(this.group.outputs, 'first', this.group.variables.length);
  }

  private entryStores(entries: readonly Entry[]): Store[] {
    const values = entries.map((entry) => entry.value);
    return storesFrom(values, 'second', this.slotColumn);
  }

  private build(stores: readonly Store[], slots: ArrayLike<number> = []): Kernel {
    const { count, variableTable, rowTable } = this.group;
    const steps = lowerToSteps((each) => this.loadOf(each), stores);
    const program = { steps, count, index: interleave(count, [variableTable, rowTable, slots]), data: this.data };
    const generates = this.backend === 'compiled' && steps.length <= LONGEST_GENERATED_PROGRAM && canGenerateCode();
    return generates ? generateKernel(program) : tapeKernel(program);
  }

  private loadOf(placeholder: Sym): Load {
    const load = this.loads.get(placeholder);
    if (load) return load;
    throw new InputError(
      `the partials of a user's operator hold "${placeholder.name}", which is not one of its arguments`,
      'Pass it to the operator as an argument',
    );
  }
}

function storesFrom(values: readonly Expr[], array: Store['array'], firstColumn: number): Store[] {
  return values
    .map((value, i) => ({ array, column: firstColumn + i, value }))
    .filter(({ value }) => !isConstant(value, 0));
}

/** Joins tables of `count` records each, record by record. */
function interleave(count: number, tables: readonly ArrayLike<number>[]): Int32Array {
  const joined = new Int32Array(tables.reduce((total, table) => total + table.length, 0));
  const joinedWidth = joined.length / count;
  let offset = 0;
  for (const table of tables) {
    const width = table.length / count;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < width; k++) joined[i * joinedWidth + offset + k] = table[i * width + k];
    }
    offset += width;
  }
  return joined;
}
