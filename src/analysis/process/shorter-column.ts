/**
 * In a long column, a steep composition front can stand almost anywhere between two pinches, so Newton's method cannot
 * place it. A column with half the trays has nearly the same front and shorter pinches, and these are easily lengthened.
 */
import type { ColumnCase } from '../../../formulations/process/cases.js';
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import { norm1 } from '../../linalg/vectors.js';

/** A section of this many steps from stage to stage keeps its length. */
const SHORT_SECTION = 3;

/** The stages that bound the sections: the condenser, those with feeds, and the reboiler. */
function sectionEnds({ feeds, stages }: ColumnCase): number[] {
  return [...new Set([0, ...feeds.map(({ stage }) => stage), stages - 1])].sort((a, b) => a - b);
}

/** Undefined if every section is short already. */
export function shortened(column: ColumnCase): ColumnCase | undefined {
  const ends = sectionEnds(column);
  const places = [0];
  for (let k = 1; k < ends.length; k++) {
    const length = ends[k] - ends[k - 1];
    places.push(places[k - 1] + (length > SHORT_SECTION ? Math.ceil(length / 2) : length));
  }
  const stages = places[places.length - 1] + 1;
  const feeds = column.feeds.map((feed) => ({ ...feed, stage: places[ends.indexOf(feed.stage)] }));
  return stages < column.stages ? { ...column, stages, feeds } : undefined;
}

/** A profile for `long` from that of `short`: each section repeats the tray that differs least from its neighbours. */
export function lengthened(states: readonly StageState[], short: ColumnCase, long: ColumnCase): StageState[] {
  const [ends, longEnds] = [sectionEnds(short), sectionEnds(long)];
  const change = (j: number): number => norm1(states[j - 1].x.map((above, i) => above - states[j + 1].x[i]));
  const profile = [states[0]];
  for (let k = 1; k < ends.length; k++) {
    let pinch = ends[k - 1] + 1;
    for (let j = pinch + 1; j < ends[k]; j++) if (change(j) < change(pinch)) pinch = j;
    const missing = longEnds[k] - longEnds[k - 1] - (ends[k] - ends[k - 1]);
    const repeats = new Array<StageState>(missing).fill(states[pinch]);
    profile.push(...states.slice(ends[k - 1] + 1, pinch), ...repeats, ...states.slice(pinch, ends[k] + 1));
  }
  return profile;
}
