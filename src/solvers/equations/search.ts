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
}

/** Bold steps without a record, before the search turns careful. */
const PATIENCE = 6;
/** A record is this share of the last one. */
const RECORD = 0.95;
/** Careful steps turn bold again at this share of the residual that they began with. */
const RECOVERED = 0.1;
/** They have stalled when this many steps together leave more than this share of it. */
const [STALL_STEPS, STALL_SHARE] = [6, 0.9];
const MOST_ESCAPES = 12;

/** A run of bold steps. Its records are in the units of each point and in those of the first, so none can cycle. */
class BoldRun {
  best: Point;
  private patience = PATIENCE;
  private readonly firstUnits: Float64Array;
  private records: number[];

  constructor(
    private readonly system: EquationSystem,
    first: Point,
  ) {
    this.best = first;
    this.firstUnits = system.scaling.rowUnits.slice();
    this.records = this.errorsAt(first);
  }

  get isOver(): boolean {
    return this.patience === 0;
  }

  note(point: Point): void {
    const errors = this.errorsAt(point);
    const isRecord = errors.map((error, i) => error < RECORD * this.records[i]);
    this.records = errors.map((error, i) => (isRecord[i] ? error : this.records[i]));
    this.patience = isRecord.includes(true) ? PATIENCE : this.patience - 1;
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
  private escapes = 0;

  constructor(
    private readonly system: EquationSystem,
    private readonly method: Method,
    start: Float64Array,
    private readonly escapeFrom: (x: Float64Array) => Float64Array | undefined,
  ) {
    this.point = system.settleAt(start);
    this.bold = new BoldRun(system, this.point);
  }

  /** Takes one step. False when there is none left to take. */
  advance(): boolean {
    return this.stepBoldly() || this.stepCarefully() || this.escape();
  }

  escape(): boolean {
    const x = this.escapes++ < MOST_ESCAPES ? this.escapeFrom(this.point.x) : undefined;
    if (x) this.turnBold(this.system.settleAt(x));
    return x !== undefined;
  }

  private stepBoldly(): boolean {
    const { bold } = this;
    if (!bold) return false;
    const next = bold.isOver ? undefined : this.method.boldStep(this.point);
    this.moveTo(next ?? bold.best, true);
    if (next) bold.note(next);
    else [this.bold, this.descent] = [undefined, [this.system.error(this.point)]];
    return next !== undefined;
  }

  private stepCarefully(): boolean {
    const { descent } = this;
    const latest = descent[descent.length - 1];
    if (latest > STALL_SHARE * descent[descent.length - 1 - STALL_STEPS]) return false;
    const next = this.method.carefulStep(this.point);
    if (!next) return false;
    descent.push(this.system.error(next));
    const isRecovered = descent[descent.length - 1] < RECOVERED * descent[0];
    this.moveTo(next, isRecovered);
    if (isRecovered) this.turnBold(next);
    return true;
  }

  private turnBold(point: Point): void {
    this.point = point;
    this.bold = new BoldRun(this.system, point);
  }

  private moveTo(point: Point, shouldRescale: boolean): void {
    this.point = point;
    this.system.differentiate(point, shouldRescale);
  }
}
