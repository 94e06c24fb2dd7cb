/**
 * Outer approximation and branch and bound in turns, with one incumbent. Either can be a hundred times faster than the
 * other, and a model's form does not tell which. Each gets half of the time.
 */
import { nonlinearSolver } from './milp.js';
import { OuterApproximation } from './outer-approximation.js';
import type { Ending, Search } from './search.js';
import { searchTree, type Companion } from './tree.js';

/** Seconds for which outer approximation runs alone. It is enough for most small models. */
const HEAD_START = 0.05;
/** A master problem may take this long, or as long as the run has taken so far. */
const LEAST_MASTER_SECONDS = 0.5;

async function takeTurns(search: Search): Promise<Ending> {
  const { budget, incumbent } = search;
  const method = new OuterApproximation(search);
  await method.begin();
  const started = budget.seconds;
  let ownSeconds = 0;
  const isBehind = (): boolean => ownSeconds < budget.seconds - started - ownSeconds + HEAD_START;
  let isGoing = true;
  const companion: Companion = async () => {
    while (isGoing && method.bound < incumbent.cutoff && isBehind() && !budget.isSpent) {
      const began = budget.seconds;
      isGoing = (await method.step(Math.max(LEAST_MASTER_SECONDS, began))) === 'going';
      ownSeconds += budget.seconds - began;
    }
    return method.bound;
  };
  return searchTree(search, companion);
}

export const hybrid = nonlinearSolver('hybrid', takeTurns);
