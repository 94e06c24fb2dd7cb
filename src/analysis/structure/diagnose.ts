/** A quick check for a model of which no alternative is well posed. One that has such an alternative gets no report. */
import type { ModelData } from '../../../formulations/model/types.js';
import { alternativesOf } from './alternatives.js';
import { Assignment } from './assignment.js';
import { irregularBlocks, type Block } from './blocks.js';
import { faultsOf, termsText, type Finding, type SpecificationFault } from './faults.js';
import { hasEquations, independentParts, mergeCommonPatterns } from './reduce.js';
import { incidenceCount, select, systemOf, unusedVariables, variablesInEvery } from './system.js';
import type { Alternative, Equation, ModelSystem, Scope, System } from './system.js';

/** Limits on the search for a well-posed alternative in one independent part. */
const MOST_ALTERNATIVES = 64;
const MOST_INCIDENCES = 200_000;

/**
 * Equations that stand for all alternatives: equation i of a choice has the variables of equation i of every option.
 * With the fewest equations of any option, an excess of equations here is one everywhere; with the most, a lack is.
 */
function envelopeOf({ equations, choices }: Scope, pick: (a: number, b: number) => number): Equation[] {
  const enveloped = choices.flatMap(({ name, options }) => {
    const lists = options.map((option) => envelopeOf(option, pick));
    const length = lists.map((list) => list.length).reduce((a, b) => pick(a, b));
    return Array.from({ length }, (_, i): Equation => {
      const members = lists.flatMap((list) => list[i] ?? []);
      return {
        name: length === 1 ? name : `equation ${i + 1} of ${name}`,
        variables: [...new Set(members.flatMap(({ variables }) => variables))].sort((a, b) => a - b),
        usesChoice: members.some(({ usesChoice }) => usesChoice),
      };
    });
  });
  return [...equations, ...enveloped];
}

class Diagnosis {
  constructor(
    private readonly model: ModelData,
    private readonly system: ModelSystem,
  ) {}

  findings(): Finding[] {
    const { model, system } = this;
    const parts = independentParts(mergeCommonPatterns(system), system.isFixed);
    // A variable that only an unpinned term needs is no fault.
    const unpinned = model.pins.size > 0 ? systemOf(model, new Map()) : system;
    const variables = unusedVariables(unpinned).filter((j) => !this.mayBeLoose(j) && !unpinned.isRestricted[j]);
    const unused: Finding[] =
      variables.length > 0 ? [{ block: { kind: 'under', equations: [], variables }, context: '' }] : [];
    return [...unused, ...parts.flatMap((part) => this.findingsIn(part))];
  }

  private mayBeLoose(variable: number): boolean {
    return this.model.objective !== undefined || this.system.isRestricted[variable] === 1;
  }

  private overIn(assignment: Assignment): Block[] {
    if (!assignment.isOverSpecified) return [];
    return irregularBlocks(assignment, 'over').filter(({ equations, variables }) => {
      const firm = equations.filter(({ usesChoice }) => !usesChoice);
      return firm.length > variables.length;
    });
  }

  private underIn(assignment: Assignment): Block[] {
    if (assignment.unmatched.length === 0) return [];
    return irregularBlocks(assignment, 'under').filter(({ variables }) => !variables.some((j) => this.mayBeLoose(j)));
  }

  /** The faults of the best alternative, if all have some. */
  private findingsIn(part: System): Finding[] {
    let triesLeft = Math.min(MOST_ALTERNATIVES, Math.ceil(MOST_INCIDENCES / incidenceCount(part)));
    let best: { blocks: Block[]; gap: number; terms: Alternative } | undefined;
    for (const alternative of alternativesOf(part, 'patterns')) {
      if (triesLeft-- === 0) return this.findingsInEnvelope(part);
      if (!alternative) continue;
      const { equations, terms } = select(part, alternative);
      const assignment = new Assignment(equations, this.system.isFixed);
      const blocks = [...this.overIn(assignment), ...this.underIn(assignment)];
      if (blocks.length === 0) return [];
      const gap = blocks.reduce((sum, block) => sum + Math.abs(block.equations.length - block.variables.length), 0);
      if (!best || gap < best.gap) best = { blocks, gap, terms };
    }
    if (!best) return [];
    const context = part.choices.some(hasEquations)
      ? ` with ${termsText(best.terms)}, and no other terms do better`
      : '';
    return best.blocks.map((block) => ({ block, context }));
  }

  private findingsInEnvelope(part: System): Finding[] {
    const { isFixed } = this.system;
    const over = this.overIn(new Assignment(envelopeOf(part, Math.min), isFixed));
    // Only a variable that appears in every alternative is sure to need an equation.
    const sure = new Set(variablesInEvery(part));
    const most = envelopeOf(part, Math.max);
    const isLooseOnPurpose = most.some(({ variables }) => variables.some((j) => !isFixed[j] && this.mayBeLoose(j)));
    const narrowed = most.map((each) => ({ ...each, variables: each.variables.filter((j) => sure.has(j)) }));
    const under = isLooseOnPurpose ? [] : this.underIn(new Assignment(narrowed, isFixed));
    return [...over, ...under].map((block) => ({ block, context: ' whichever terms hold' }));
  }
}

/**
 * Names the equations or variables at fault in an over- or under-specified model, which must be valid. Freedom that
 * an objective, an inequality or integrality may settle is no fault. The time is nearly linear in the model's size.
 */
export function diagnoseSpecification(model: ModelData): SpecificationFault[] {
  const system = systemOf(model);
  return faultsOf(system, new Diagnosis(model, system).findings());
}
