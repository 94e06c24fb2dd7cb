/** Over- and under-specified blocks in the user's words. */
import { listNames } from '../../report/format.js';
import type { Block } from './blocks.js';
import { namesOf, type Alternative, type ModelSystem } from './system.js';

export interface SpecificationFault {
  readonly kind: 'over' | 'under';
  /** The cause and the remedy, without a final period. */
  readonly message: string;
  /** For `over`, any one of these is one too many. For `under`, these are all that the variables appear in. */
  readonly equations: readonly string[];
  /** For `over`, the fixed variables of which to free one. For `under`, the free ones of which to fix one. */
  readonly variables: readonly string[];
}

const MOST_FAULTS_OF_A_KIND = 5;

function counted(names: readonly string[], noun: string): string {
  if (names.length === 0) return `no ${noun}`;
  return `${names.length} ${noun}${names.length === 1 ? '' : 's'} (${listNames(names)})`;
}

export function termsText(terms: Alternative): string {
  return listNames(Array.from(terms, ([choice, option]) => `${choice}.${option}`));
}

function faultOf(system: ModelSystem, block: Block, context: string): SpecificationFault {
  const equations = block.equations.map(({ name }) => name);
  const free = namesOf(system, block.variables);
  const gap = Math.abs(equations.length - free.length);
  if (block.kind === 'under') {
    const spare = listNames(namesOf(system, block.variables.slice(equations.length)));
    const fix = equations.length === 0 ? `Fix or remove ${spare}` : `Fix ${gap} of the variables, such as ${spare}`;
    const cause = `${counted(equations, 'equation')} for ${counted(free, 'free variable')}`;
    const message = `under-specified${context}: ${cause}. ${fix}, or add ${gap === 1 ? 'an equation' : `${gap} equations`}`;
    return { kind: 'under', message, equations, variables: free };
  }
  const fixed = namesOf(
    system,
    new Set(block.equations.flatMap(({ variables }) => variables.filter((j) => system.isFixed[j]))),
  );
  const remove = `${gap} of the equations, such as ${listNames(equations.slice(free.length))}`;
  const release = fixed.length === gap ? listNames(fixed) : `${gap} of ${listNames(fixed)}`;
  const remedy = fixed.length >= gap ? `Free ${release}, or remove ${remove}` : `Remove ${remove}`;
  const message = `over-specified${context}: ${counted(equations, 'equation')} for ${counted(free, 'free variable')}. ${remedy}`;
  return { kind: 'over', message, equations, variables: fixed };
}

/** Several blocks of one kind as one, with the matched equations and variables still first. */
function merged(blocks: readonly Block[]): Block {
  const matchedIn = ({ equations, variables }: Block): number => Math.min(equations.length, variables.length);
  const gather = <T>(listOf: (block: Block) => readonly T[]): T[] => [
    ...blocks.flatMap((block) => listOf(block).slice(0, matchedIn(block))),
    ...blocks.flatMap((block) => listOf(block).slice(matchedIn(block))),
  ];
  return { kind: blocks[0].kind, equations: gather((b) => b.equations), variables: gather((b) => b.variables) };
}

/** A block, and a phrase that says in which alternatives it is at fault. */
export interface Finding {
  readonly block: Block;
  readonly context: string;
}

/** One fault for each block. Beyond the first few of a kind, the blocks of one context share a fault. */
export function faultsOf(system: ModelSystem, findings: readonly Finding[]): SpecificationFault[] {
  return (['over', 'under'] as const).flatMap((kind) => {
    const own = findings.filter(({ block }) => block.kind === kind);
    const rest = own.splice(MOST_FAULTS_OF_A_KIND - 1);
    const context = rest.every((each) => each.context === rest[0].context) ? rest[0]?.context : ' in further parts';
    if (rest.length > 0) own.push({ block: merged(rest.map(({ block }) => block)), context });
    return own.map((each) => faultOf(system, each.block, each.context));
  });
}
