/** The numbers of a process file: their units, their ranges, and the values that replace them for one run. */
import { InputError, suggest } from '../../../ad/errors.js';
import { fromSi, inSi, quantityText, type Quantity, type Setting } from '../../../formulations/process/cases.js';
import type { SeriesEntry } from './schema.js';
import { parseQuantity, type Dimension } from '../units.js';
import { pathText, type Path, type SourceDocument } from '../yaml/document.js';

const MOST_POINTS = 10_000;

/** What a setting may be. The limits are in SI units, and themselves count unless `isOpen`. */
export interface Kind {
  readonly dimensions: readonly Dimension[];
  readonly lower: number;
  readonly upper: number;
  readonly isOpen?: boolean;
}

/** Values in the file's units, by the name of their parameter. */
export type Replacements = Readonly<Record<string, number>>;

/** Gives an InputError from `read` the place of the key in the file. */
export function at<T>(document: SourceDocument, path: Path, read: (what: string) => T): T {
  try {
    return read(pathText(path));
  } catch (error) {
    throw error instanceof InputError && !error.origin ? document.error(path, error.reason, error.remedy) : error;
  }
}

export function quantityAt(
  document: SourceDocument,
  path: Path,
  given: string | number,
  ...dimensions: Dimension[]
): Quantity {
  return at(document, path, (what) => parseQuantity(given, dimensions, what));
}

/** Reads a file once for each point of its ranges, and hands out that point's value of each setting. */
export class SettingReader {
  /** The values of each setting that has several, in the order of the file's keys. */
  private readonly ranges = new Map<string, readonly number[]>();
  private readonly parsed = new Map<string, readonly Quantity[]>();
  private point: ReadonlyMap<string, number> = new Map();
  private readonly replacements: ReadonlyMap<string, number>;

  constructor(
    readonly document: SourceDocument,
    set: Replacements,
  ) {
    if (Object.prototype.toString.call(set) !== '[object Object]')
      throw new InputError('set is not a plain object', 'Pass numbers by name, such as { temperature: 300 }');
    this.replacements = new Map(Object.entries(set));
    for (const [name, value] of this.replacements) {
      if (!Number.isFinite(value))
        throw new InputError(`${name} cannot be set to ${value}`, "Give a finite number, in the file's unit");
    }
  }

  /** The cases at every combination of the ranges' values; the last range changes fastest. */
  everyPoint<Case>(read: () => Case): { cases: Case[]; varied: string[] } {
    const first = read();
    for (const name of this.replacements.keys()) {
      if (!this.parsed.has(name))
        throw new InputError(`the file has no setting "${name}"`, suggest(name, this.parsed.keys()));
    }
    const size = [...this.ranges.values()].reduce((product, values) => product * values.length, 1);
    if (size > MOST_POINTS) throw this.tooMany([], size);
    let points: [string, number][][] = [[]];
    for (const [name, values] of this.ranges)
      points = points.flatMap((point) => values.map((value): [string, number][] => [...point, [name, value]]));
    const cases = points.map((point, k) => {
      this.point = new Map(point);
      return k === 0 ? first : read();
    });
    return { cases, varied: [...this.ranges.keys()] };
  }

  setting(name: string, path: Path, entry: SeriesEntry, kind: Kind): Setting {
    const values = this.parsed.get(name) ?? this.series(path, entry, kind.dimensions);
    this.parsed.set(name, values);
    const replacement = this.replacements.get(name);
    if (values.length > 1 && replacement === undefined && !this.ranges.has(name))
      this.ranges.set(
        name,
        values.map(({ value }) => value),
      );
    const setting = { name, unit: values[0].unit, value: replacement ?? this.point.get(name) ?? values[0].value };
    this.checkLimits(replacement === undefined ? pathText(path) : name, path, setting, kind);
    return setting;
  }

  private checkLimits(what: string, path: Path, setting: Setting, { lower, upper, isOpen }: Kind): void {
    const value = inSi(setting);
    const isHighEnough = isOpen ? value > lower : value >= lower;
    if (isHighEnough && (isOpen ? value < upper : value <= upper)) return;
    const [limit, words] = isHighEnough ? [upper, ['at most', 'below']] : [lower, ['at least', 'above']];
    const bound = quantityText({ value: fromSi(limit, setting.unit), unit: setting.unit });
    throw this.document.error(
      path,
      `${what} cannot be ${quantityText(setting)}`,
      `Make it ${words[isOpen ? 1 : 0]} ${bound}`,
    );
  }

  /** The values, all in the unit of the first. */
  private series(path: Path, entry: SeriesEntry, dimensions: readonly Dimension[]): Quantity[] {
    const read = (given: string | number, ...keys: Path): Quantity =>
      quantityAt(this.document, [...path, ...keys], given, ...dimensions);
    if (typeof entry !== 'object') return [read(entry)];
    const given = Array.isArray(entry)
      ? entry.map((each, k) => read(each, k))
      : [read(entry.from, 'from'), read(entry.to, 'to')];
    const { unit } = given[0];
    const values = given.map((each) => (each.unit === unit ? each.value : fromSi(inSi(each), unit)));
    if (Array.isArray(entry)) return values.map((value) => ({ value, unit }));

    const [from, to] = values;
    if ((entry.step === undefined) === (entry.points === undefined))
      throw this.document.error(path, `${pathText(path)} needs either step or points`, 'Give exactly one of them');
    const step = entry.step === undefined ? undefined : read(entry.step, 'step');
    if (step?.value === 0) throw this.document.error([...path, 'step'], 'the step is 0', 'Make it larger');
    // A step is a difference, so its unit's offset does not count.
    const stride = step
      ? Math.abs(step.value * (step.unit.factor / unit.factor))
      : Math.abs(to - from) / (Number(entry.points) - 1);
    const size = entry.points ?? Math.floor(Math.abs(to - from) / stride + 1e-9) + 1;
    if (size > MOST_POINTS) throw this.tooMany(path, size);
    return Array.from({ length: size }, (_, k) => {
      const value = k === size - 1 && !step ? to : Number((from + Math.sign(to - from) * k * stride).toPrecision(14));
      // Rounding must not carry a value past the end, which may be a limit such as 0.
      return { value: Math.abs(value - to) < 1e-9 * stride ? to : value, unit };
    });
  }

  private tooMany(path: Path, size: number): InputError {
    return this.document.error(path, `the ranges make ${size} points`, `Use at most ${MOST_POINTS}, or "symopt sweep"`);
  }
}
