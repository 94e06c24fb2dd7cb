/**
 * Finds variables whose fixing leaves every alternative square and matched. Like Rico-Ramirez (sections 3.3.1 and
 * 3.4) it fixes eligible variables until no freedom is left. Where he backtracks, it learns limits from the
 * alternatives that went wrong, and takes its next guess from them.
 */
import type { Budget } from '../../solvers/budget.js';
import { Assignment } from './assignment.js';
import { SetLimits } from './set-limits.js';
import type { Matchable, Survey, Surveyor } from './survey.js';
import { select, type System } from './system.js';

export interface SurveyedPart {
  readonly part: System;
  readonly surveyor: Surveyor;
  readonly survey: Matchable;
}

function setFixed(isFixed: Uint8Array, variables: readonly number[], value: 0 | 1): void {
  for (const j of variables) isFixed[j] = value;
}

/** The survey is that of `isFixed`, in which the set is then fixed too. `none` is proved, and `undecided` is not. */
export async function* findConsistentSet(
  { part, surveyor, survey: first }: SurveyedPart,
  isFixed: Uint8Array,
  budget: Budget,
): AsyncGenerator<void, number[] | 'none' | 'undecided'> {
  let limits: SetLimits | undefined;
  let guess: number[] = [];
  for (let survey: Survey = first; survey.kind !== 'no-alternative'; survey = yield* surveyor(isFixed)) {
    if (survey.kind === 'matchable' && survey.mostFreedom === 0) return guess;
    const eligible = survey.kind === 'matchable' ? survey.eligible : undefined;
    const assignment = new Assignment(select(part, survey.alternative).equations, isFixed, {
      isPreferred: (j) => !eligible?.has(j),
    });
    const { unmatched } = assignment;
    if (!limits && eligible && unmatched.every((j) => eligible.has(j))) {
      guess = guess.concat(unmatched);
    } else {
      setFixed(isFixed, guess, 0);
      limits ??= new SetLimits(first.eligible);
      limits.learnFrom(assignment, isFixed);
      const next = await limits.guessNear(guess, budget);
      if (typeof next === 'string') return next;
      guess = next;
    }
    setFixed(isFixed, guess, 1);
  }
  return 'none';
}
