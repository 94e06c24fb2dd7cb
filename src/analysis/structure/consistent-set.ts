/** Finds variables whose fixing leaves every alternative square and matched (Rico-Ramirez, sections 3.3.1 and 3.4). */
import { Assignment } from './assignment.js';
import type { Matchable, Surveyor, Task } from './survey.js';
import { allEquations, select, type System } from './system.js';

/** Variables of which every consistent set has at least one. */
type Circuit = readonly number[];

/** One step of the search: it fixes each candidate of a circuit in turn. */
interface Branching {
  readonly survey: Matchable;
  readonly circuit: Circuit;
  readonly candidates: readonly number[];
  tried: number;
}

class ConsistentSetSearch {
  /** The circuits at which the search has failed, earliest first. Taking them first undoes the real culprit soon. */
  private readonly failures = new Set<Circuit>();
  /** Variables whose branch has failed already, at a step that is still open. */
  private readonly excluded = new Set<number>();
  private readonly appearances = new Map<number, number>();

  constructor(
    private readonly system: System,
    private readonly surveyor: Surveyor,
    private readonly isFixed: Uint8Array,
  ) {}

  /** Fixes whatever a matching leaves out, many variables at a time, and never goes back. */
  *greedy(first: Matchable): Task<number[] | undefined> {
    let chosen: number[] = [];
    for (let survey = first; survey.mostFreedom > 0;) {
      const { eligible } = survey;
      let batch = this.assignmentOf(survey).unmatched.filter((j) => eligible.has(j));
      let next: Matchable | undefined;
      while (batch.length > 0 && !(next = yield* this.tryFixing(batch))) batch = batch.slice(0, batch.length >> 1);
      if (!next) return void this.setFixed(chosen, 0);
      [survey, chosen] = [next, chosen.concat(batch)];
    }
    return chosen;
  }

  /** Complete: undefined proves that there is no consistent set. */
  *backtrack(first: Matchable): Task<number[] | undefined> {
    for (const j of allEquations(this.system).flatMap(({ variables }) => variables))
      this.appearances.set(j, (this.appearances.get(j) ?? 0) + 1);
    const path = [this.branchingAt(first)];
    for (let step; (step = path.at(-1));) {
      const { survey, circuit, candidates } = step;
      if (step.tried > 0) {
        this.setFixed([candidates[step.tried - 1]], 0);
        this.excluded.add(candidates[step.tried - 1]);
      }
      if (step.tried === candidates.length || this.isHopeless(survey)) {
        if (step.tried === candidates.length) this.failures.add(circuit);
        for (const j of candidates) this.excluded.delete(j);
        path.pop();
        continue;
      }
      const next = yield* this.tryFixing([candidates[step.tried++]]);
      if (next?.mostFreedom === 0) return path.map((each) => each.candidates[each.tried - 1]);
      if (next) path.push(this.branchingAt(next));
    }
    return undefined;
  }

  private setFixed(variables: readonly number[], value: 0 | 1): void {
    for (const j of variables) this.isFixed[j] = value;
  }

  /** Fixes the variables, unless some alternative would be over-specified. */
  private *tryFixing(variables: readonly number[]): Task<Matchable | undefined> {
    this.setFixed(variables, 1);
    const survey = yield* this.surveyor(this.isFixed);
    return survey.kind === 'matchable' ? survey : void this.setFixed(variables, 0);
  }

  private assignmentOf({ alternative, eligible }: Matchable): Assignment {
    return new Assignment(select(this.system, alternative).equations, this.isFixed, (j) => !eligible.has(j));
  }

  private openFailures(): Circuit[] {
    return [...this.failures].filter((circuit) => !circuit.some((j) => this.isFixed[j]));
  }

  private candidatesIn(circuit: Circuit, { eligible }: Matchable): number[] {
    return circuit.filter((j) => eligible.has(j) && !this.excluded.has(j));
  }

  private isHopeless(survey: Matchable): boolean {
    return this.openFailures().some((circuit) => this.candidatesIn(circuit, survey).length === 0);
  }

  /** An unmatched variable that is not eligible has a circuit without candidates. Else the first keeps the search local. */
  private newCircuit(survey: Matchable): Circuit {
    const assignment = this.assignmentOf(survey);
    const { unmatched } = assignment;
    return assignment.circuitOf(
      unmatched.find((j) => !survey.eligible.has(j)) ?? unmatched.reduce((a, b) => Math.min(a, b)),
    );
  }

  /** A variable that appears often is tried first, since it takes a degree of freedom from more alternatives. */
  private branchingAt(survey: Matchable): Branching {
    const circuit = this.openFailures().at(0) ?? this.newCircuit(survey);
    const countOf = (j: number): number => this.appearances.get(j) ?? 0;
    const candidates = this.candidatesIn(circuit, survey).sort((a, b) => countOf(b) - countOf(a) || a - b);
    return { survey, circuit, candidates, tried: 0 };
  }
}

/** `survey` is that of `isFixed`, in which the result is then fixed too. Undefined means that there is no such set. */
export function* findConsistentSet(
  system: System,
  surveyor: Surveyor,
  survey: Matchable,
  isFixed: Uint8Array,
): Task<number[] | undefined> {
  const search = new ConsistentSetSearch(system, surveyor, isFixed);
  return (yield* search.greedy(survey)) ?? (yield* search.backtrack(survey));
}
