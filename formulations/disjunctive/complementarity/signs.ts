/** The signs that the thesis takes from physical insight, proved here from bounds, regions and equations. */
import type { Interval } from '../../../ad/interval/arithmetic.js';
import type { Alternative, Condition } from './conditions.js';
import { addMultiple, proportion, type LinearForm } from './linear-form.js';
import { isFork, sideOf, type Fork, type RegionTree } from './region-tree.js';
import type { Zone } from './zone.js';

/** 0 where both signs may occur. */
export type Sign = 1 | -1 | 0;

export interface SlotSigns {
  /** For each branch, the sign of its residual less the other's, while the other applies. */
  readonly signs: readonly Sign[];
  /** Whether that difference is 0 on the boundary alone, so that it can stand for the boundary. */
  readonly marksBoundary: boolean;
}

function pathsOf(tree: RegionTree): { leaf: Alternative; path: Condition[] }[] {
  if (!isFork(tree)) return [{ leaf: tree, path: [] }];
  return tree.branches.flatMap((branch, i) =>
    pathsOf(branch).map(({ leaf, path }) => ({ leaf, path: [sideOf(tree, i), ...path] })),
  );
}

/** Where the leaf `on` applies, and the other branch would have chosen the leaf `off`. */
interface Meeting {
  readonly on: Alternative;
  readonly off: Alternative;
  readonly zone: Zone;
}

/** Only at the root do the equations of the leaf that applies hold: an inner fork also works while it is not reached. */
function meetingsOf(fork: Fork, offBranch: number, everywhere: Zone, isRoot: boolean): Meeting[] {
  const side = everywhere.and([sideOf(fork, 1 - offBranch)]);
  const offPaths = pathsOf(fork.branches[offBranch]).filter(({ path }) => !side.and(path).isEmpty);
  return pathsOf(fork.branches[1 - offBranch]).flatMap((on) =>
    offPaths.flatMap((off) => {
      const zone = side.and([...on.path, ...off.path]);
      return zone.isEmpty ? [] : [{ on: on.leaf, off: off.leaf, zone: isRoot ? zone.and(on.leaf.equations) : zone }];
    }),
  );
}

function commonSign(ranges: readonly Interval[]): Sign {
  return ranges.every(({ lower }) => lower >= 0) ? 1 : ranges.every(({ upper }) => upper <= 0) ? -1 : 0;
}

/** The signs for each of the equations that meet at a fork. */
export function inferSigns(fork: Fork, slotCount: number, everywhere: Zone, isRoot: boolean): SlotSigns[] {
  const meetings = [0, 1].map((branch) => meetingsOf(fork, branch, everywhere, isRoot));
  return Array.from({ length: slotCount }, (_, slot) => {
    const jumpAt = ({ on, off }: Meeting): LinearForm =>
      addMultiple(off.equations[slot].form, -1, on.equations[slot].form);
    const rangeAt = (meeting: Meeting): Interval => {
      const jump = meeting.zone.range(jumpAt(meeting));
      if (!isRoot) return jump;
      const own = meeting.zone.range(meeting.off.equations[slot].form);
      return { lower: Math.max(jump.lower, own.lower), upper: Math.min(jump.upper, own.upper) };
    };
    const isSharp = (meeting: Meeting): boolean => {
      const { lower, upper } = rangeAt(meeting);
      return lower > 0 || upper < 0 || proportion(jumpAt(meeting), fork.boundary.form)?.remainder === 0;
    };
    const signs = meetings.map((each) => commonSign(each.map(rangeAt)));
    const isContinuous = meetings[0].some((each) => proportion(jumpAt(each), fork.boundary.form)?.remainder === 0);
    return { signs, marksBoundary: isContinuous && signs[0] * signs[1] === 1 && meetings.flat().every(isSharp) };
  });
}
