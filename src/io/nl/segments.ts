/** Reads the segments of a .nl file, in whatever order they come, into plain data. */
import { type Expr, type Sym, ZERO } from '../../../ad/graph.js';
import { add, linearCombination } from '../../../ad/sum.js';
import type { NlHeader } from './header.js';
import { type Items, readCount, readFinite, readIndex } from './items.js';
import { readExpression, readVariable } from './read-expression.js';

export interface NlSegments {
  /** Each row's nonlinear and linear parts together. */
  readonly bodies: readonly Expr[];
  readonly objectives: readonly { readonly expression: Expr; readonly maximizes: boolean }[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** From a row to the variable that it is complementary to. Such a row has no bounds of its own. */
  readonly complements: ReadonlyMap<number, number>;
  readonly start: Float64Array;
}

/** The digit that opens a line of the segments `r` and `b`. */
export const BOUND = { range: '0', upper: '1', lower: '2', free: '3', equal: '4', complement: '5' } as const;
const SOS_SUFFIXES = ['sosno', 'sos'];
const REAL_SUFFIX = 4;

export function readSegments(header: NlHeader, items: Items, variables: readonly Sym[]): NlSegments {
  return new SegmentReader(header, items, variables).readAll();
}

class SegmentReader {
  private readonly leaves: (Expr | undefined)[];
  /** The rows and then the objectives. */
  private readonly nonlinearParts: (Expr | undefined)[];
  private readonly linearParts: (Expr | undefined)[];
  private readonly maximizes: boolean[] = [];
  private readonly complements = new Map<number, number>();
  private readonly start: Float64Array;
  private readonly entriesRead = { J: 0, G: 0 };
  private readonly bounds: Partial<Record<'r' | 'b', [Float64Array, Float64Array]>> = {};

  constructor(
    private readonly header: NlHeader,
    private readonly items: Items,
    variables: readonly Sym[],
  ) {
    this.leaves = [...variables, ...new Array<undefined>(header.definedVariableCount)];
    this.nonlinearParts = Array.from({ length: header.rowCount + header.objectiveCount });
    this.linearParts = [...this.nonlinearParts];
    this.start = new Float64Array(header.variableCount);
  }

  readAll(): NlSegments {
    while (!this.items.atEnd()) this.readSegment(this.items.key());
    const missing = this.findMissing();
    if (missing) throw this.items.error(`the file ends without ${missing}, so it is probably cut off`);
    const { rowCount } = this.header;
    const none = new Float64Array(0);
    const { b: [lower, upper] = [none, none], r: [rowLower, rowUpper] = [none, none] } = this.bounds;
    const totals = this.nonlinearParts.map((part = ZERO, i) => {
      const linear = this.linearParts[i] ?? ZERO;
      return part === ZERO ? linear : linear === ZERO ? part : add(part, linear);
    });
    const objectives = this.maximizes.map((maximizes, i) => ({ expression: totals[rowCount + i], maximizes }));
    const { complements, start } = this;
    return { bodies: totals.slice(0, rowCount), objectives, lower, upper, rowLower, rowUpper, complements, start };
  }

  private readSegment(key: string): void {
    const { items, header } = this;
    switch (key) {
      case 'C':
      case 'O':
        return this.readNonlinearPart(key);
      case 'J':
      case 'G':
        return this.readLinearPart(key);
      case 'V':
        return this.readDefinedVariable();
      case 'r':
      case 'b':
        return this.readBounds(key);
      case 'x':
        return this.repeat(() => (this.start[readIndex(items, 'variable', header.variableCount)] = readFinite(items)));
      case 'd':
        return this.repeat(() => [readIndex(items, 'constraint', header.rowCount), items.real()]);
      case 'k':
        return this.repeat(() => items.integer());
      case 'S':
        return this.readSuffix();
      case 'F':
        return this.refuseFunction();
      case 'L':
        throw items.error('logical constraints are not supported', 'Write them with binary variables');
      default:
        throw items.error(`expected the letter of a segment, but found ${JSON.stringify(key)}`);
    }
  }

  private repeat(readEntry: () => unknown, count = readCount(this.items)): void {
    for (let k = 0; k < count; k++) readEntry();
  }

  /** The place in `parts`, not yet taken, of the row or objective whose index comes next. */
  private readPlace(key: string, parts: readonly unknown[]): number {
    const { rowCount, objectiveCount } = this.header;
    const isRow = key === 'C' || key === 'J';
    const index = readIndex(this.items, isRow ? 'constraint' : 'objective', isRow ? rowCount : objectiveCount);
    const place = isRow ? index : rowCount + index;
    if (parts[place]) throw this.items.error(`the segment ${key}${index} comes twice`);
    return place;
  }

  private readNonlinearPart(key: 'C' | 'O'): void {
    const place = this.readPlace(key, this.nonlinearParts);
    if (key === 'O') this.maximizes[place - this.header.rowCount] = this.items.integer() !== 0;
    this.nonlinearParts[place] = readExpression(this.items, this.leaves);
  }

  private readLinearPart(key: 'J' | 'G'): void {
    const place = this.readPlace(key, this.linearParts);
    const count = readCount(this.items);
    this.linearParts[place] = this.readLinearTerms(count);
    this.entriesRead[key] += count;
  }

  private readLinearTerms(count: number): Expr {
    const terms: Expr[] = [];
    const coefficients: number[] = [];
    for (let k = 0; k < count; k++) {
      terms.push(readVariable(this.items, this.leaves));
      coefficients.push(readFinite(this.items));
    }
    return linearCombination(coefficients, terms);
  }

  private readDefinedVariable(): void {
    const { items, leaves } = this;
    const index = readIndex(items, 'defined variable', leaves.length);
    if (leaves[index]) throw items.error(`variable ${index} is defined twice`);
    const count = readCount(items);
    items.integer(); // Which row uses it.
    leaves[index] = add(this.readLinearTerms(count), readExpression(items, leaves));
  }

  private readBounds(key: 'r' | 'b'): void {
    const { items, header } = this;
    if (this.bounds[key]) throw items.error(`the segment ${key} comes twice`);
    const lower = new Float64Array(key === 'r' ? header.rowCount : header.variableCount).fill(-Infinity);
    const upper = new Float64Array(lower.length).fill(Infinity);
    for (let i = 0; i < lower.length; i++) {
      const type = items.key();
      if (type === BOUND.range) [lower[i], upper[i]] = [items.real(), items.real()];
      else if (type === BOUND.upper) upper[i] = items.real();
      else if (type === BOUND.lower) lower[i] = items.real();
      else if (type === BOUND.equal) lower[i] = upper[i] = readFinite(items);
      else if (type === BOUND.complement && key === 'r') this.readComplement(i);
      else if (type !== BOUND.free)
        throw items.error(`expected the type of a bound, but found ${JSON.stringify(type)}`);
    }
    this.bounds[key] = [lower, upper];
  }

  private readComplement(row: number): void {
    const { items } = this;
    items.integer(); // Which of the variable's bounds are finite.
    const ordinal = items.integer();
    if (ordinal < 1 || ordinal > this.header.variableCount) {
      throw items.error(`constraint ${row} is complementary to variable number ${ordinal}, which does not exist`);
    }
    this.complements.set(row, ordinal - 1);
  }

  /** Suffixes are hints, except those that declare special ordered sets. */
  private readSuffix(): void {
    const { items } = this;
    const [kind, count, name] = [items.integer(), readCount(items), items.name()];
    this.repeat(() => {
      items.integer();
      const value = kind & REAL_SUFFIX ? items.real() : items.integer();
      if (value !== 0 && SOS_SUFFIXES.includes(name)) {
        throw items.error(`SOS sets (the suffix "${name}") are not supported`, 'Write them with binary variables');
      }
    }, count);
  }

  private refuseFunction(): never {
    const { items } = this;
    // Its index, type and number of arguments come before its name.
    this.repeat(() => items.integer(), 3);
    throw items.error(`the imported function "${items.name()}" is not supported`, 'Write it as a formula');
  }

  private findMissing(): string | undefined {
    const { header, entriesRead, bounds } = this;
    const { rowCount } = header;
    const absent = this.nonlinearParts.findIndex((part, i) => !part && (i < header.nonlinearRowCount || i >= rowCount));
    if (absent >= 0) return absent < rowCount ? `the segment C${absent}` : `the segment O${absent - rowCount}`;
    if (header.variableCount > 0 && !bounds.b) return 'the bounds of the variables (segment b)';
    if (rowCount > 0 && !bounds.r) return 'the bounds of the constraints (segment r)';
    const entries = header.jacobianCount + header.gradientCount - entriesRead.J - entriesRead.G;
    return entries > 0 ? `${entries} of the linear terms that its header declares` : undefined;
  }
}
