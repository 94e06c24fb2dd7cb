import { alternativesOf } from './alternatives.js';
import { Assignment } from './assignment.js';
import type { Survey, Task } from './survey.js';
import { select, type Alternative, type System } from './system.js';

/** One matching for each incidence pattern, and the eligible set by equation 3.5 of Rico-Ramirez. */
export function* surveyByMatching(system: System, isFixed: Uint8Array): Task<Survey> {
  const [eligible, ineligible] = [new Set<number>(), new Set<number>()];
  let [leastFreedom, mostFreedom] = [Infinity, -Infinity];
  let loosest: Alternative | undefined;
  for (const alternative of alternativesOf(system, 'patterns')) {
    yield;
    if (!alternative) continue;
    const assignment = new Assignment(select(system, alternative).equations, isFixed);
    if (assignment.isOverSpecified) return { kind: 'over-specified', alternative };
    assignment.variables.forEach((j, column) => (assignment.isLoose(column) ? eligible : ineligible).add(j));
    leastFreedom = Math.min(leastFreedom, assignment.freedom);
    if (assignment.freedom > mostFreedom) [mostFreedom, loosest] = [assignment.freedom, alternative];
  }
  if (!loosest) return { kind: 'no-alternative' };
  for (const j of ineligible) eligible.delete(j);
  return { kind: 'matchable', eligible, leastFreedom, mostFreedom, alternative: loosest };
}
