/** Flash and column files as checked cases, one for each point of their ranges. */
import type { ColumnCase, FlashCase } from '../../../formulations/process/cases.js';
import { checkKind } from '../file-kind.js';
import { readColumn } from './column.js';
import { readFluid, type FluidReading } from './fluid.js';
import { columnFileSchema, flashFileSchema, type FlashFile } from './schema.js';
import { SettingReader, type Replacements } from './settings.js';
import { FLOW, readConditions, readFractions } from './streams.js';
import { SourceDocument } from '../yaml/document.js';

/** The text of a file, or the same as plain data. */
export type ProcessInput = string | object;

export interface ProcessReading<Case> extends FluidReading {
  readonly cases: readonly Case[];
  /** The parameters that have a range. */
  readonly varied: readonly string[];
}

/** Data that came from no file, so that messages name its keys but no lines. */
class DataDocument extends SourceDocument {
  override originOf(): object {
    return {};
  }
}

export function documentOf(input: ProcessInput): SourceDocument {
  if (input instanceof SourceDocument) return input;
  return typeof input === 'string'
    ? new SourceDocument(input)
    : new DataDocument(JSON.stringify(input ?? null, null, 1));
}

function titleOf(
  { name, description }: Pick<FlashFile, 'name' | 'description'>,
  kind: string,
): Pick<FlashCase, 'name' | 'description'> {
  return { name: name ?? kind, description: description ?? undefined };
}

export function readFlashCases(document: SourceDocument, set: Replacements = {}): ProcessReading<FlashCase> {
  checkKind(document, 'flash');
  const file = document.parse(flashFileSchema);
  const reading = readFluid(document, file);
  const { fluid } = reading;
  const { feed, ...conditions } = file.flash;
  const given = Object.keys(conditions);
  if (given.length !== 2) {
    throw document.error(
      ['flash'],
      `a flash takes two conditions, and this one has ${given.join(', ') || 'none'}`,
      'Give two of temperature, pressure and vaporFraction',
    );
  }
  const reader = new SettingReader(document, set);
  const points = reader.everyPoint(() => ({
    ...titleOf(file, 'flash'),
    fluid,
    feed: {
      flow: reader.setting('feedFlow', ['flash', 'feed', 'flow'], feed.flow ?? '1 mol', {
        ...FLOW,
        dimensions: ['flow', 'amount'],
      }),
      fractions: readFractions(reader, fluid, ['flash', 'feed'], feed, 'z'),
    },
    conditions: readConditions(reader, fluid, ['flash'], conditions),
  }));
  return { ...reading, ...points };
}

export function readColumnCases(document: SourceDocument, set: Replacements = {}): ProcessReading<ColumnCase> {
  checkKind(document, 'column');
  const file = document.parse(columnFileSchema);
  const reading = readFluid(document, file);
  const reader = new SettingReader(document, set);
  const points = reader.everyPoint(() => ({
    ...titleOf(file, 'column'),
    ...readColumn(reader, reading.fluid, file.column),
  }));
  return { ...reading, ...points };
}
