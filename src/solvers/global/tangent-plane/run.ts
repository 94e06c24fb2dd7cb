import { checkCount, checkPositive } from '../../../../ad/option-checks.js';
import { LIMITS } from '../../../verify/certificate.js';
import type { Budget } from '../../budget.js';
import type { CellTree } from './cell-tree.js';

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

export const SEARCH_LIMIT_KEYS: readonly (keyof SearchLimits)[] = ['gap', 'maxCells'];
export const DEFAULT_GAP = 1e-9;
const DEFAULT_MAX_CELLS = 1_000_000;
/** Bounds are recorded each time the count of cells has grown by this factor, and at least this often. */
const RECORD = { growth: 1.1, everyCells: 2000 };
const CELLS_BETWEEN_CLOCK_READINGS = 16;

/** What a search does with its tree of cells. */
interface CellSearch {
  /** Closes or cuts one cell. */
  readonly examine: () => void;
  readonly bounds: () => [objective: number, bound: number];
  /** Whether a point has turned up that makes the proof pointless. */
  readonly isRefuted?: () => boolean;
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
    checkPositive('the gap', gap);
    checkCount('the limit on cells', maxCells, 1, LIMITS.cells);
    this.gap = gap;
    this.maxCells = maxCells;
  }

  /**
   * Examines cells until none is left, or a limit is reached. This is not `branchAndBound`: that prunes by a cutoff and
   * forgets its nodes, while every cell here must end as a leaf that the checker accepts, and a stopped search proves
   * its bound on the open ones. It would also queue every cell and await each, and a cell takes only microseconds.
   */
  async search(tree: CellTree, { examine, bounds, isRefuted }: CellSearch): Promise<void> {
    while (tree.hasWork) {
      examine();
      const isRecordDue = ++this.cells >= this.nextRecord;
      if (isRecordDue) this.record(...bounds());
      if (isRefuted?.()) return;
      const isCheckpoint =
        isRecordDue || this.cells >= this.maxCells || this.cells % CELLS_BETWEEN_CLOCK_READINGS === 0;
      if (isCheckpoint && tree.hasWork && (await this.shouldStop())) return;
    }
  }

  /** Why a search that did not close its gap fell short. */
  get shortfall(): string {
    return this.stopReason ?? `double precision cannot close a gap of ${this.gap} on this mixture`;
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
