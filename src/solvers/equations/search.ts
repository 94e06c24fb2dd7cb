/**
 * The globalization that all equation solvers share, a watchdog (Chamberlain, Powell, Lemarechal and Pedersen, 1982).
 * Whole steps cross kinks and jumps that would stop a descent method, so they are taken while they set new records.
 * When they stop doing so, the search returns to its best point and descends from there, and from a minimum that is no
 * solution it escapes to a neighbouring region.
 */
import type { EquationSystem, Point } from './system.js';

/** The two kinds of step of one method, from the point where the system was last differentiated. */
export interface Method {
  /** May go uphill. */
  boldStep(point: Point): Point | undefined;
  /** Lowers the method's merit function, or gives nothing. */
  carefulStep(point: Point): Point | undefined;
  /** After a stall: turns to another manner of stepping, if one is left, for a new try from the start. */
  changeManner?(): boolean;
}

/** Where to go on after a stall. */
export interface Restart {
  readonly x: Float64Array;
  /** Bold steps from there have failed before. */
  readonly isRepeat: boolean;
}

/** Bold steps without a record, before the search turns careful. */
const PATIENCE = 6;
/** A record is this share of the last one. */
const RECORD = 0.95;
/** A step that changes the residual by less than this share is stuck, and uses up half the patience. */
const STUCK = 0.01;
/** Careful steps turn bold again at this share of their first residual, to the power of the bold runs that failed. */
const RECOVERED = 0.1;
/** They have stalled when so many steps together leave more than such a share of it. */
const [STALL_STEPS, STALL_SHARE] = [6, 0.9];
const [STANDSTILL_STEPS, STANDSTILL_SHARE] = [3, 0.999];
const MOST_ESCAPES = 12;

/** A run of bold steps. Its records are in the units of each point and in those of the first, so none can cycle. */
class BoldRun {
  best: Point;
  private patience = PATIENCE;
  private readonly firstUnits: Float64Array;
  private records: number[];
  private lastError: number;

  constructor(
    private readonly system: EquationSystem,
    first: Point,
  ) {
    this.best = first;
    this.firstUnits = system.scaling.rowUnits.slice();
    this.records = this.errorsAt(first);
    this.lastError = this.records[1];
  }

  get isOver(): boolean {
    return this.patience <= 0;
  }

  note(point: Point): void {
    const errors = this.errorsAt(point);
    const isRecord = errors.map((error, i) => error < RECORD * this.records[i]);
    this.records = errors.map((error, i) => (isRecord[i] ? error : this.records[i]));
    const isStuck = Math.abs(errors[1] - this.lastError) < STUCK * this.lastError;
    this.lastError = errors[1];
    this.patience = isRecord.includes(true) ? PATIENCE : this.patience - (isStuck ? PATIENCE / 2 : 1);
    if (isRecord[0]) this.best = point;
  }

  private errorsAt(point: Point): number[] {
    return [this.system.error(point), this.system.error(point, this.firstUnits)];
  }
}

export class Search {
  point: Point;
  private bold?: BoldRun;
  /** The residuals since the search turned careful, in units that are held meanwhile. */
  private descent: number[] = [];
  /** Since the last escape. */
  private failedRuns = 0;
  private escapes = 0;

  constructor(
    private readonly system: EquationSystem,
    private readonly method: Method,
    private readonly start: Float64Array,
    private readonly escapeFrom: (x: Float64Array) => Restart | undefined,
  ) {
    this.point = system.settleAt(start.slice());
    this.bold = new BoldRun(system, this.point);
  }

  /** Takes one step. False when there is none left to take. */
  advance(): boolean {
    return this.stepBoldly() || this.stepCarefully() || this.startAnew() || this.escape();
  }

  escape(): boolean {
    const exit = this.escapes++ < MOST_ESCAPES ? this.escapeFrom(this.point.x) : undefined;
    if (!exit) return false;
    this.failedRuns = 0;
    this.turnBold(this.system.settleAt(exit.x));
    if (exit.isRepeat) this.turnCareful();
    return true;
  }

  private startAnew(): boolean {
    if (!this.method.changeManner?.()) return false;
    this.failedRuns = 0;
    this.turnBold(this.system.settleAt(this.start.slice()));
    return true;
  }

  private stepBoldly(): boolean {
    const { bold } = this;
    if (!bold) return false;
    const next = bold.isOver ? undefined : this.method.boldStep(this.point);
    this.moveTo(next ?? bold.best, true);
    if (next) bold.note(next);
    else this.turnCareful();
    return next !== undefined;
  }

  private stepCarefully(): boolean {
    const { descent } = this;
    const latest = descent[descent.length - 1];
    if (latest > STALL_SHARE * descent[descent.length - 1 - STALL_STEPS]) return false;
    if (latest > STANDSTILL_SHARE * descent[descent.length - 1 - STANDSTILL_STEPS]) return false;
    const next = this.method.carefulStep(this.point);
    if (!next) return false;
    descent.push(this.system.error(next));
    const isRecovered = descent[descent.length - 1] < RECOVERED ** this.failedRuns * descent[0];
    this.moveTo(next, isRecovered);
    if (isRecovered) this.turnBold(next);
    return true;
  }

  private turnBold(point: Point): void {
    this.point = point;
    this.bold = new BoldRun(this.system, point);
  }

  private turnCareful(): void {
    this.bold = undefined;
    this.failedRuns++;
    this.descent = [this.system.error(this.point)];
  }

  private moveTo(point: Point, shouldRescale: boolean): void {
    this.point = point;
    this.system.differentiate(point, shouldRescale);
  }
}
