import type { Status } from '../solvers/status.js';

/** The colour of a status. `proved` and `answer` come with a solution. */
export type Tone = 'proved' | 'answer' | 'none' | 'failed';

export const STATUSES: Readonly<Record<Status, readonly [tone: Tone, meaning: string]>> = {
  certified: ['proved', 'global within the gap, proved with rounding errors accounted for'],
  optimal: ['proved', 'global within the gap, in ordinary floating point'],
  local: ['answer', 'a local optimum; nothing is claimed beyond it'],
  solved: ['answer', 'a solution of the model; there may be others'],
  infeasible: ['none', 'proved to have no solution'],
  unbounded: ['none', 'proved to have no finite optimum'],
  'locally-infeasible': ['none', 'ended at a point of least violation; a solution may exist elsewhere'],
  limit: ['none', 'stopped before it had finished'],
  failed: ['failed', 'stopped without an answer'],
  'not-applicable': ['none', 'the method cannot take this model'],
};

export function isStatus(text: string): text is Status {
  return Object.hasOwn(STATUSES, text);
}
