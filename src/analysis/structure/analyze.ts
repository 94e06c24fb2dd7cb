/** Structural analysis of a conditional model, after chapter 3 of Rico-Ramirez (1998). */
import { checkOptionKeys } from '../../../ad/option-checks.js';
import type { ModelData } from '../../../formulations/model/types.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { listNames } from '../../report/format.js';
import { Budget, RUN_OPTION_KEYS, type RunOptions } from '../../solvers/budget.js';
import { decompose, listAlternatives } from './describe.js';
import { hasEquations, mergeCommonPatterns } from './reduce.js';
import type { StructureResult } from './result.js';
import { namesOf, systemOf, unusedVariables } from './system.js';
import { reachVerdict, type Verdict } from './verdict.js';

/** The question is NP-hard, so there is always a limit. */
const DEFAULT_TIME_LIMIT = 30;

function reasonFor({ status, open, eligible }: Verdict): string | undefined {
  const choices = open.flatMap((part) => part.choices);
  const names = listNames(
    (choices.some(hasEquations) ? choices.filter(hasEquations) : choices).map(({ name }) => name),
  );
  const subject = names === '' ? 'the equations' : `the alternatives of ${names}`;
  return {
    consistent: undefined,
    inconsistent: `no one set of fixed variables makes all of ${subject} square`,
    'over-specified': 'some equations have too few free variables',
    'no-alternative': 'the logic, pins and complements allow no alternative',
    limit: eligible
      ? `the search for a consistent set for ${subject} was not finished`
      : `not all of ${subject} were examined; pin some terms, or allow more time`,
  }[status];
}

/** Degrees of freedom, eligible variables and a consistent set over all alternatives, and the blocks of one. */
export async function analyzeStructure(model: ModelData, options: RunOptions = {}): Promise<StructureResult> {
  checkOptionKeys(options, RUN_OPTION_KEYS);
  const budget = new Budget({ ...options, timeLimit: options.timeLimit ?? DEFAULT_TIME_LIMIT });
  validateModel(model);
  const system = systemOf(model);
  const unused = unusedVariables(system).filter((j) => !system.atoms.has(model.variables[j].symbol));
  const merged = mergeCommonPatterns(system);
  const listing = listAlternatives(system, merged);

  const verdict: Verdict = { status: 'limit', open: [] };
  const work = reachVerdict(merged, system.isFixed, verdict, budget);
  for (let iteration = 1; !(await work.next()).done && !(await budget.shouldStop()); iteration++)
    budget.report({ iteration });

  const { status, eligible, consistentSet, freedom = null } = verdict;
  const first = listing.alternatives.at(0);
  const shown = verdict.alternative ?? (first && new Map(Object.entries(first.terms)));
  return {
    status,
    reason: reasonFor(verdict),
    fixed: system.names.filter((_, j) => system.isFixed[j]),
    eligible: eligible ? namesOf(system, eligible) : null,
    consistentSet: consistentSet ? namesOf(system, consistentSet) : null,
    unused: namesOf(system, unused),
    degreesOfFreedomLeft: freedom,
    ...listing,
    ...(shown ? decompose(system, shown, consistentSet ?? []) : { faults: [], decomposition: null }),
    seconds: budget.seconds,
  };
}
