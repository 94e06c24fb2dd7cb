/** Fewer alternatives with the same structure: common incidence patterns, and independent parts. */
import { atomsOf, type Proposition } from '../../../formulations/model/logic.js';
import { linkedGroups } from './groups.js';
import {
  allChoices,
  allEquations,
  type Choice,
  type Equation,
  type Option,
  type Scope,
  type System,
} from './system.js';

/** The same for two lists of equations exactly when they have the same incidence, in any order. */
export function patternOf(equations: readonly Equation[]): string {
  return equations
    .map(({ variables }) => variables.join())
    .sort()
    .join(';');
}

/** Whether the choice, or one nested in it, changes the equations of a system without common patterns. */
export function hasEquations({ options }: Choice): boolean {
  return options.some(({ equations, choices }) => equations.length > 0 || choices.some(hasEquations));
}

/**
 * Where all options of a choice have one pattern, the equations of the first hold in their place (Rico-Ramirez,
 * section 3.5.1). Of options that neither their pattern nor the logic tells apart, only the first stays.
 */
export function mergeCommonPatterns(system: System): System {
  const inLogic = new Map<string, Set<string>>();
  for (const atom of system.rules.flatMap(atomsOf)) {
    const { choice, option } = system.atoms.get(atom) ?? {};
    if (choice !== undefined && option !== undefined)
      inLogic.set(choice, (inLogic.get(choice) ?? new Set()).add(option));
  }
  const isPlain = (choice: Choice, option: Option): boolean =>
    option.choices.length === 0 && !inLogic.get(choice.name)?.has(option.name);

  const merge = (scope: Scope): Scope => {
    const equations = [...scope.equations];
    const choices = scope.choices.flatMap((choice): Choice[] => {
      const options = choice.options.map((option) => ({ name: option.name, ...merge(option) }));
      const patterns = options.map((option) => patternOf(option.equations));
      const isCommon = new Set(patterns).size === 1;
      if (isCommon) for (const equation of options[0].equations) equations.push(equation);
      const seen = new Set<string>();
      const kept = options
        .filter((option, i) => !isPlain(choice, option) || (!seen.has(patterns[i]) && seen.add(patterns[i])))
        .map((option) => (isCommon ? { ...option, equations: [] } : option));
      return kept.length === 1 && isPlain(choice, kept[0]) ? [] : [{ name: choice.name, options: kept }];
    });
    return { equations, choices };
  };
  return { ...merge(system), rules: system.rules, atoms: system.atoms };
}

/** The number of alternatives, the logic aside. */
export function combinationsOf({ choices }: Scope): bigint {
  const countOf = ({ options }: Choice): bigint => options.reduce((sum, option) => sum + combinationsOf(option), 0n);
  return choices.reduce((product, choice) => product * countOf(choice), 1n);
}

type Item = { equation?: Equation; choice?: Choice; rule?: Proposition };

/** Systems that share no free variable and no logic. The first gathers all that depends on no choice. */
export function independentParts(system: System, isFixed: Uint8Array): System[] {
  if (system.choices.length === 0) return [system];
  const freeIn = ({ variables }: Equation): number[] => variables.filter((j) => !isFixed[j]);
  const keysOf = ({ equation, choice, rule }: Item): (number | string)[] => {
    if (equation) return freeIn(equation);
    if (rule) return atomsOf(rule).flatMap((atom) => system.atoms.get(atom)?.choice ?? []);
    const scope = { equations: [], choices: choice ? [choice] : [] };
    return [...allEquations(scope).flatMap(freeIn), ...allChoices(scope).map(({ name }) => name)];
  };
  const items: Item[] = [
    ...system.equations.map((equation) => ({ equation })),
    ...system.choices.map((choice) => ({ choice })),
    ...system.rules.map((rule) => ({ rule })),
  ];
  const groups = linkedGroups(items, keysOf);
  const hasChoice = (group: Item[]): boolean => group.some(({ choice }) => choice);
  return [groups.filter((group) => !hasChoice(group)).flat(), ...groups.filter(hasChoice)].map((group) => ({
    equations: group.flatMap(({ equation }) => equation ?? []),
    choices: group.flatMap(({ choice }) => choice ?? []),
    rules: group.flatMap(({ rule }) => rule ?? []),
    atoms: system.atoms,
  }));
}
