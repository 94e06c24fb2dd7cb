/** The signs that the thesis takes from physical insight, proved here from bounds, regions and equations. */
import { intersect, type Interval } from '../../../ad/interval/arithmetic.js';
import type { Alternative } from './conditions.js';
import { addMultiple, proportion, type LinearForm } from './linear-form.js';
import { pathsOf, sideOf, type Fork } from './region-tree.js';
import type { Zone } from './zone.js';

/** 0 where both signs may occur. */
export type Sign = 1 | -1 | 0;

export interface SlotSigns {
  /** For each branch, the sign of its jump: its residual less the other's, while the other applies. */
  readonly signs: readonly Sign[];
  /** Whether the sign of the jump tells the side of the boundary, which then needs no slacks of its own. */
  readonly marksBoundary: boolean;
}

/** Where the leaf `on` applies, and the other branch would have chosen the leaf `off`. */
interface Meeting {
  readonly on: Alternative;
  readonly off: Alternative;
  readonly zone: Zone;
}

function meetingsOf(fork: Fork, offBranch: number, everywhere: Zone): Meeting[] {
  const side = everywhere.and([sideOf(fork, 1 - offBranch)]);
  const offPaths = pathsOf(fork.branches[offBranch]).filter(({ path }) => !side.and(path).isEmpty);
  return pathsOf(fork.branches[1 - offBranch]).flatMap((on) =>
    offPaths.flatMap((off) => {
      const zone = side.and([...on.path, ...off.path]);
      return zone.isEmpty ? [] : [{ on: on.leaf, off: off.leaf, zone }];
    }),
  );
}

function jumpAt({ on, off }: Meeting, slot: number): LinearForm {
  return addMultiple(off.equations[slot].form, -1, on.equations[slot].form);
}

/** At a solution the equations of the leaf that applies hold, so the jump is the other leaf's residual. */
function jumpAtSolutions(meeting: Meeting, slot: number): Interval {
  const zone = meeting.zone.and(meeting.on.equations);
  return intersect(zone.range(jumpAt(meeting, slot)), zone.range(meeting.off.equations[slot].form));
}

function commonSign(ranges: readonly Interval[]): Sign {
  return ranges.every(({ lower }) => lower >= 0) ? 1 : ranges.every(({ upper }) => upper <= 0) ? -1 : 0;
}

/**
 * The signs for each of the equations that meet at a fork. Only the root may assume a solution: an inner fork also
 * works while it is not reached.
 */
export function inferSigns(fork: Fork, slotCount: number, everywhere: Zone, isRoot: boolean): SlotSigns[] {
  const meetings = [0, 1].map((branch) => meetingsOf(fork, branch, everywhere));
  return Array.from({ length: slotCount }, (_, slot) => {
    const rangeAt = (meeting: Meeting): Interval => meeting.zone.range(jumpAt(meeting, slot));
    const isBoundary = (meeting: Meeting): boolean =>
      proportion(jumpAt(meeting, slot), fork.boundary.form)?.remainder === 0;
    // A jump of 0 off the boundary hides the side. With one equation that does no harm, as both terms then agree.
    const isTelling = (meeting: Meeting): boolean =>
      slotCount === 1 || isBoundary(meeting) || rangeAt(meeting).lower > 0 || rangeAt(meeting).upper < 0;
    const signs = meetings.map((each) => commonSign(each.map(rangeAt)));
    const marksBoundary = signs[0] * signs[1] === 1 && meetings[0].some(isBoundary) && meetings.flat().every(isTelling);
    if (!isRoot) return { signs, marksBoundary };
    const sharpened = signs.map(
      (sign, branch) => sign || commonSign(meetings[branch].map((each) => jumpAtSolutions(each, slot))),
    );
    return { signs: sharpened, marksBoundary };
  });
}
