import { LinearModel, Structure } from './linear-model.js';
import type { Residuals } from './residuals.js';
import type { EquationSystem } from './system.js';

/** Makes the linear models of one system, at the point where it was last differentiated. */
export class Linearizer {
  /** The variable of each column. */
  readonly free: Int32Array;
  private readonly columnOf: Int32Array;
  private structure?: Structure;

  constructor(private readonly system: EquationSystem) {
    const { lower, upper } = system;
    this.free = Int32Array.from(lower.keys()).filter((j) => lower[j] < upper[j]);
    this.columnOf = new Int32Array(lower.length).fill(-1);
    this.free.forEach((j, column) => (this.columnOf[j] = column));
  }

  linearize({ rows, slopes, values }: Residuals): LinearModel {
    const { columnOf, system } = this;
    const { rowStart, columns } = system.functions.jacobianPattern;
    const { rowUnits, variableUnits } = system.scaling;
    const structure = this.structureFor(rows);
    const entries = new Float64Array(structure.pattern.columns.length);
    for (let k = 0, next = 0; k < rows.length; k++) {
      if (rows[k] < 0) continue;
      const factor = slopes[k] / rowUnits[rows[k]];
      for (let p = rowStart[rows[k]]; p < rowStart[rows[k] + 1]; p++) {
        const j = columns[p];
        if (columnOf[j] >= 0) entries[structure.slots[next++]] += factor * system.entries[p] * variableUnits[j];
      }
    }
    return new LinearModel(structure, entries, Float64Array.from(values));
  }

  /** The gradient of a scaled row, as columns and slopes. */
  slopesOf(row: number): [column: number, slope: number][] {
    const { functions, scaling, entries } = this.system;
    const { rowStart, columns } = functions.jacobianPattern;
    const slopes: [number, number][] = [];
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) {
      const j = columns[p];
      if (this.columnOf[j] >= 0)
        slopes.push([this.columnOf[j], (entries[p] * scaling.variableUnits[j]) / scaling.rowUnits[row]]);
    }
    return slopes;
  }

  /** The change of a scaled row along a step, to first order. */
  slopeAlong(row: number, step: Float64Array): number {
    return this.slopesOf(row).reduce((total, [column, slope]) => total + slope * step[column], 0);
  }

  private structureFor(rows: readonly number[]): Structure {
    const known = this.structure;
    if (known?.rows.length === rows.length && known.rows.every((row, k) => row === rows[k])) return known;
    return (this.structure = new Structure(
      rows,
      this.system.functions.jacobianPattern,
      this.columnOf,
      this.free.length,
    ));
  }
}
