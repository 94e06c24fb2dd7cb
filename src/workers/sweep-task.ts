import type { Model } from '../../formulations/model/model.js';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import type { SolveOptions } from '../analysis/solve.js';
import { sweepPoints, type SweepRow } from '../analysis/sweep.js';
import { applyChanges, type ModelChanges } from '../../formulations/model/changes.js';
import { loadInput, type LoadOptions } from '../io/load-model.js';
import { mixtureOfDocument } from '../io/mixture-file.js';

/** A model cannot cross to a thread, so each thread reads the file again. */
export interface SweepSource {
  /** Tells one sweep from the next. */
  readonly id: string;
  readonly path: string;
  /** The text, if it came from standard input. */
  readonly text?: string;
  readonly flags: ModelChanges & Pick<LoadOptions, 'form'>;
}

export interface SweepTask {
  readonly source: SweepSource;
  readonly points: readonly SweepRow['parameters'][];
  readonly options: SolveOptions;
}

let latest: { id: string; subject: Model | Mixture } | undefined;

export async function loadSubject({ id, path, text, flags }: SweepSource): Promise<Model | Mixture> {
  if (latest?.id === id) return latest.subject;
  const input = await loadInput(path, flags, text);
  const subject =
    input.kind === 'model' ? applyChanges(input.model, flags) : mixtureOfDocument(input.document, flags.set);
  latest = { id, subject };
  return subject;
}

export async function run({ source, points, options }: SweepTask, signal?: AbortSignal): Promise<SweepRow[]> {
  return sweepPoints(await loadSubject(source), points, { ...options, signal });
}
