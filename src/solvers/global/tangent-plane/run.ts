import { InputError } from '../../../../ad/errors.js';
import { LIMITS } from '../../../verify/certificate.js';
import type { Budget } from '../../budget.js';

/** The bounds after some number of iterations. They are in plain floating point; only the final ones are proved. */
export interface IterationBounds {
  readonly iteration: number;
  readonly objective: number;
  readonly bound: number;
}

export interface SearchLimits {
  /** How far the objective may be from the bound, in G/RT per mole of feed. 1e-9 by default. */
  readonly gap?: number;
  /** The search stops with the status `limit` after this many cells. A million by default. */
  readonly maxCells?: number;
}

export const DEFAULT_GAP = 1e-9;
const DEFAULT_MAX_CELLS = 1_000_000;
/** Bounds are recorded each time the count of cells has grown by this factor, and at least this often. */
const RECORD = { growth: 1.1, everyCells: 2000 };
const CELLS_BETWEEN_CLOCK_READINGS = 16;

export function checkGap(gap: number): void {
  if (!(typeof gap === 'number' && gap > 0 && gap < Infinity)) {
    throw new InputError(`the gap is ${gap}`, `Give a positive number, such as ${DEFAULT_GAP}`);
  }
}

/** The count of cells, the limits and the record of bounds of one search. */
export class Run {
  readonly gap: number;
  readonly history: IterationBounds[] = [];
  cells = 0;
  private stopReason?: string;
  private readonly maxCells: number;
  private nextRecord = 1;

  constructor(
    { gap = DEFAULT_GAP, maxCells = DEFAULT_MAX_CELLS }: SearchLimits,
    private readonly budget: Budget,
  ) {
    checkGap(gap);
    if (!(Number.isInteger(maxCells) && maxCells >= 1 && maxCells <= LIMITS.cells)) {
      throw new InputError(`the limit on cells is ${maxCells}`, `Give a whole number from 1 to ${LIMITS.cells}`);
    }
    this.gap = gap;
    this.maxCells = maxCells;
  }

  /** Counts a cell. True when it is time to call `record` and `shouldStop`. */
  countCell(): boolean {
    this.cells++;
    return this.cells >= Math.min(this.nextRecord, this.maxCells) || this.cells % CELLS_BETWEEN_CLOCK_READINGS === 0;
  }

  /** Why a search that did not close its gap fell short. */
  get shortfall(): string {
    return this.stopReason ?? `double precision cannot close a gap of ${this.gap} on this mixture`;
  }

  get isRecordDue(): boolean {
    return this.cells >= this.nextRecord;
  }

  record(objective: number, bound: number): void {
    const last = this.history.at(-1);
    if (last?.iteration === this.cells) this.history.pop();
    const bounds = { iteration: this.cells, objective, bound: Math.max(bound, last?.bound ?? -Infinity) };
    this.history.push(bounds);
    this.budget.report(bounds);
    this.nextRecord = Math.min(this.cells * RECORD.growth, this.cells + RECORD.everyCells);
  }

  async shouldStop(): Promise<boolean> {
    if (this.cells >= this.maxCells) this.stopReason ??= `the search reached its limit of ${this.maxCells} cells`;
    if (await this.budget.shouldStop()) this.stopReason ??= 'the search ran out of time, or was stopped';
    return this.stopReason !== undefined;
  }
}
