/** The units of work of a diagram. They are plain data both ways, so that worker threads can take them. */
import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { Budget } from '../../solvers/budget.js';
import { binarySlice, type Pair } from './binary-slice.js';
import { Flasher } from './flasher.js';
import { traceRegion, type TraceRequest } from './trace-region.js';
import type { Coexistence } from './types.js';

export type DiagramWork =
  | { readonly kind: 'slice'; readonly pair: Pair; readonly temperature?: number }
  | { readonly kind: 'feed'; readonly feed: readonly number[] }
  | ({ readonly kind: 'trace' } & TraceRequest);

export interface DiagramTask {
  readonly mixture: Mixture;
  readonly work: DiagramWork;
  readonly gap?: number;
  /** A `Date.now()` time, which worker threads share. */
  readonly deadline: number;
}

export interface DiagramPart {
  readonly ties: readonly Coexistence[];
  readonly triangles: readonly Coexistence[];
  readonly equilibria: number;
  readonly isComplete: boolean;
}

/** Does all of the work, in any order and any number at a time. The parts come back in the order of the work. */
export type Perform = (work: readonly DiagramWork[]) => Promise<DiagramPart[]>;

export async function runDiagramTask(
  { mixture, work, gap, deadline }: DiagramTask,
  signal?: AbortSignal,
): Promise<DiagramPart> {
  const temperature = (work.kind === 'slice' ? work.temperature : undefined) ?? mixture.temperature;
  const budget = new Budget({ timeLimit: Math.max(0, (deadline - Date.now()) / 1000), signal });
  const flasher = new Flasher({ ...mixture, temperature }, gap, budget);
  const found = await perform(flasher, work);
  return { ...found, equilibria: flasher.equilibria, isComplete: flasher.isComplete };
}

async function perform(flasher: Flasher, work: DiagramWork): Promise<Pick<DiagramPart, 'ties' | 'triangles'>> {
  if (work.kind === 'trace') return traceRegion(flasher, work);
  if (work.kind === 'slice') return { ties: await binarySlice(flasher, work.pair), triangles: [] };
  const phases = await flasher.phasesAt(work.feed);
  return { ties: phases.length === 2 ? [phases] : [], triangles: phases.length === 3 ? [phases] : [] };
}
