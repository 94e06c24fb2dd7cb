/**
 * The tangent plane method. Find a candidate state locally; prove that no liquid lies below its plane, by branch and
 * bound over one simplex; where one does, add it as a phase and start over. docs/certificates.md has the proof.
 */
import type { Mixture, PhaseMoles } from '../../../../formulations/thermo/mixture.js';
import { CERTIFICATE_FORMAT, CERTIFICATE_KIND, type Certificate, type Witness } from '../../../verify/certificate.js';
import { checkWitness, isWithinGap, lowerBound, type Duality } from '../../../verify/duality.js';
import { improveLocally, improveWith, singlePhase, tangentPlane } from './candidate.js';
import { CellTree, leastTolerance } from './cell-tree.js';
import type { Run } from './run.js';
import { distanceNoise, type State } from './state.js';
import { overAllComponents, systemOf, type System } from './system.js';
import { lowestTrial } from './trial-phases.js';
import { enclose, witnessOf } from './witness.js';

/** Each change of phases lowers G, so this guards only against cycling within rounding errors. */
const MOST_PHASE_CHANGES = 200;

export interface GibbsMinimum {
  readonly objective: number;
  readonly bound: number;
  readonly phases: PhaseMoles[];
  readonly chemicalPotentials: number[];
  /** Present just when the bound is proved to be within the gap. Its mixture has no cap on the liquids but 0. */
  readonly certificate?: Certificate;
}

/** A state with what was proved about it. */
interface Attempt {
  readonly state: State;
  readonly witness: Witness;
  readonly duality: Duality;
  readonly tree?: CellTree;
  /** A state with a lower energy that the proof came upon. */
  readonly better?: State;
}

/** Minimizes G over any number of liquids, whatever the cap, unless it is 0. The bound also holds under the cap. */
export async function minimizeGibbs(given: Mixture, run: Run): Promise<GibbsMinimum> {
  const mixture = given.phases?.liquid ? { ...given, phases: undefined } : given;
  const system = systemOf(mixture);
  let state = singlePhase(system);
  for (let changes = 0; ; changes++) {
    const mayChange = changes < MOST_PHASE_CHANGES && !(await run.shouldStop());
    const nearby = mayChange ? improveLocally(system, state) : undefined;
    if (nearby) {
      state = nearby;
      continue;
    }
    const attempt = await attemptProof(mixture, system, state, mayChange, run);
    if (!attempt.better) return conclude(mixture, system, attempt, run);
    state = attempt.better;
  }
}

async function attemptProof(
  mixture: Mixture,
  system: System,
  state: State,
  mayChange: boolean,
  run: Run,
): Promise<Attempt> {
  const witness = witnessOf(mixture, system, state);
  const duality = enclose(() => checkWitness(witness));
  const plane = tangentPlane(system, state);
  const distance = system.surfaces.liquid?.above(plane);
  if (!distance || !duality.liquidDistance) return { state, witness, duality };

  const tree = new CellTree(distance, duality.liquidDistance);
  const allowance = (run.gap * system.totalFeed - (duality.upper - duality.plane.lo)) / duality.mostMoles;
  const compositions = state.phases.map(({ moles }) => moles);
  const tolerance = Math.max(allowance, leastTolerance(duality.liquidDistance, compositions));
  let worthAdding = mayChange ? -distanceNoise(plane, distance) : -Infinity;
  let better: State | undefined;
  await run.search(tree, {
    examine: () => tree.examineCell(Math.min(0, tree.lowest.value), tolerance),
    bounds: () => [duality.upper, lowerBound(duality, tree.estimatedMinimum())],
    isRefuted: () => {
      if (!(tree.lowest.value < worthAdding)) return false;
      const trial = lowestTrial(distance, [tree.lowest.x]);
      better = improveWith(system, state, 'liquid', trial);
      worthAdding = 2 * Math.min(trial.value, tree.lowest.value);
      return better !== undefined;
    },
  });
  return { state, witness, duality, tree, better };
}

function conclude(
  mixture: Mixture,
  system: System,
  { state, witness, duality, tree }: Attempt,
  run: Run,
): GibbsMinimum {
  const { gap } = run;
  const objective = duality.upper;
  const bound = lowerBound(duality, tree?.provedMinimum() ?? Infinity);
  const isProved = (tree?.isComplete ?? true) && isWithinGap(duality, objective, bound, gap);
  const { held } = system.stoichiometry;
  run.record(objective, bound);
  return {
    objective,
    bound,
    phases: state.phases.map(({ kind, moles }) => ({ kind, moles: overAllComponents(mixture, held, moles, 0) })),
    chemicalPotentials: overAllComponents(mixture, held, tangentPlane(system, state), -Infinity),
    certificate: isProved
      ? {
          kind: CERTIFICATE_KIND,
          format: CERTIFICATE_FORMAT,
          objective,
          bound,
          gap,
          ...witness,
          cells: tree?.entries() ?? [],
        }
      : undefined,
  };
}
