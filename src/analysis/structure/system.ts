/** A model as structural analysis sees it: which variables appear in which equation, under which choices. */
import { evaluate } from '../../../ad/evaluate.js';
import { isSame, type Expr, type Sym } from '../../../ad/graph.js';
import { partsOf, type Relation } from '../../../ad/relation.js';
import { sub } from '../../../ad/sum.js';
import { symbolsOf } from '../../../ad/traverse.js';
import { atomsOf, or, type Proposition } from '../../../formulations/model/logic.js';
import { allDisjunctions } from '../../../formulations/model/parts.js';
import type * as types from '../../../formulations/model/types.js';
import { boundsOf, parameterValues } from '../../../formulations/model/values.js';

export interface Equation {
  readonly name: string;
  /** Ascending places in `model.variables`, those of fixed variables too. */
  readonly variables: readonly number[];
  /** It holds the 0/1 value of a choice, so it may select an alternative instead of determining a variable. */
  readonly usesChoice?: boolean;
}

/** Equations that hold together, and the choices that are open while they do. */
export interface Scope {
  readonly equations: readonly Equation[];
  readonly choices: readonly Choice[];
}

export interface Option extends Scope {
  readonly name: string;
}

/** A disjunction, a complement (a = 0 or b = 0), or a binary variable in the logic (0 or 1). */
export interface Choice {
  readonly name: string;
  readonly options: readonly Option[];
}

export interface System extends Scope {
  readonly rules: readonly Proposition[];
  /** The option that makes an atom of the logic true. An atom that is not here is false. */
  readonly atoms: ReadonlyMap<Sym, { readonly choice: string; readonly option: string }>;
}

/** The option of each choice. A choice that is left out takes its first. */
export type Alternative = types.Selection;

export interface ModelSystem extends System {
  readonly names: readonly string[];
  readonly isFixed: Uint8Array;
  /** 1 for a variable that may be settled without an equation: by an inequality, by integrality, or by the logic. */
  readonly isRestricted: Uint8Array;
}

function residualOf(relation: Relation): Expr | undefined {
  if (relation.sense !== 'between') return relation.sense === '=' ? sub(relation.left, relation.right) : undefined;
  return isSame(relation.lower, relation.upper) ? sub(relation.body, relation.lower) : undefined;
}

class SystemReader {
  private readonly atoms = new Map<Sym, { choice: string; option: string }>();
  private readonly places = new Map<Sym, number>();
  private readonly parameters: ReadonlyMap<Sym, number>;
  private readonly choiceNames: Set<string>;
  private readonly isFixed: Uint8Array;
  private readonly isRestricted: Uint8Array;
  private readonly binaries: Choice[] = [];

  constructor(
    private readonly model: types.ModelData,
    private readonly pins: types.Selection,
  ) {
    const { lower, upper } = boundsOf(model);
    const inLogic = new Set(model.rules.flatMap(({ proposition }) => atomsOf(proposition)));
    this.parameters = parameterValues(model);
    this.choiceNames = new Set(allDisjunctions(model).map(({ name }) => name));
    this.isFixed = Uint8Array.from(lower, (bound, j) => Number(bound === upper[j]));
    this.isRestricted = Uint8Array.from(model.variables, ({ type }) => Number(type !== 'continuous'));
    model.variables.forEach(({ symbol }, j) => {
      if (inLogic.has(symbol)) this.binaries.push(this.binary(symbol, lower[j], upper[j]));
      else this.places.set(symbol, j);
    });
  }

  read(): ModelSystem {
    const { model, atoms, isFixed, isRestricted } = this;
    const equations = this.equations(model.constraints, true);
    const pairs = model.complements.map((complement) => this.complement(complement));
    const choices = [
      ...model.disjunctions.map((disjunction) => this.disjunction(disjunction)),
      ...pairs.filter(({ options }) => options.length > 0),
      ...this.binaries,
    ];
    const rules = model.rules.map(({ proposition }) => proposition);
    // A complement of which neither side can vanish is a rule that is false.
    if (pairs.some(({ options }) => options.length === 0)) rules.push(or());
    return { equations, choices, rules, atoms, names: model.variables.map(({ name }) => name), isFixed, isRestricted };
  }

  private unusedName(wanted: string): string {
    let name = wanted;
    while (this.choiceNames.has(name)) name += "'";
    this.choiceNames.add(name);
    return name;
  }

  /** None for a residual without variables. */
  private equation(name: string, residual: Expr): Equation[] {
    const variables: number[] = [];
    let usesChoice = false;
    for (const symbol of symbolsOf(residual)) {
      const place = this.places.get(symbol);
      if (place !== undefined) variables.push(place);
      else if (!this.parameters.has(symbol)) usesChoice = true;
    }
    return variables.length > 0 ? [{ name, variables: variables.sort((a, b) => a - b), usesChoice }] : [];
  }

  private equations(constraints: readonly types.Constraint[], doInequalitiesRestrict: boolean): Equation[] {
    return constraints.flatMap(({ name, relation }) => {
      const residual = residualOf(relation);
      if (residual) return this.equation(name, residual);
      for (const symbol of doInequalitiesRestrict ? symbolsOf(partsOf(relation)) : []) {
        const place = this.places.get(symbol);
        if (place !== undefined) this.isRestricted[place] = 1;
      }
      return [];
    });
  }

  private disjunction({ name, terms }: types.Disjunction): Choice {
    const pinned = this.pins.get(name);
    const options = terms
      .filter((term) => pinned === undefined || term.name === pinned)
      .map((term): Option => {
        this.atoms.set(term.indicator, { choice: name, option: term.name });
        const equations = this.equations(term.constraints, true);
        // A region only selects its term, unless it is an equation in a free variable, or all that the term says.
        const ofRegion = this.equations(term.when, equations.length + term.disjunctions.length === 0).filter(
          ({ variables }) => variables.some((j) => !this.isFixed[j]),
        );
        const choices = term.disjunctions.map((inner) => this.disjunction(inner));
        return { name: term.name, equations: [...ofRegion, ...equations], choices };
      });
    return { name, options };
  }

  private complement({ name, a, b }: types.Complement): Choice {
    const canVanish = (side: Expr): boolean =>
      symbolsOf(side).some((symbol) => !this.parameters.has(symbol)) || evaluate(side, this.parameters) === 0;
    const options = Object.entries({ a, b })
      .filter(([, side]) => canVanish(side))
      .map(([key, side]) => ({ name: key, equations: this.equation(`${name}.${key}`, side), choices: [] }));
    return { name: this.unusedName(name), options };
  }

  private binary(symbol: Sym, lower: number, upper: number): Choice {
    const name = this.unusedName(symbol.name);
    if (upper === 1) this.atoms.set(symbol, { choice: name, option: '1' });
    const values = lower === upper ? [lower] : [0, 1];
    return { name, options: values.map((value) => ({ name: String(value), equations: [], choices: [] })) };
  }
}

/** `model` must be valid. */
export function systemOf(model: types.ModelData, pins: types.Selection = model.pins): ModelSystem {
  return new SystemReader(model, pins).read();
}

/** The free variables that are in no equation of any alternative. */
export function unusedVariables(system: ModelSystem): number[] {
  const isUsed = system.isFixed.slice();
  for (const { variables } of allEquations(system)) for (const j of variables) isUsed[j] = 1;
  return [...isUsed.keys()].filter((j) => !isUsed[j]);
}

export function namesOf({ names }: ModelSystem, variables: Iterable<number>): string[] {
  return [...variables].sort((a, b) => a - b).map((j) => names[j]);
}

/** The choices of a scope, each followed by those nested in it. */
export function allChoices({ choices }: Pick<Scope, 'choices'>): Choice[] {
  return choices.flatMap((choice) => [choice, ...choice.options.flatMap(allChoices)]);
}

/** Those of every option too. */
export function allEquations(scope: Scope): Equation[] {
  return [scope, ...allChoices(scope).flatMap(({ options }) => options)].flatMap(({ equations }) => equations);
}

/** Variables that appear in every alternative. */
export function variablesInEvery({ equations, choices }: Scope): number[] {
  const inEveryOption = choices.flatMap(({ options }) => {
    const [first, ...others] = options.map((option) => new Set(variablesInEvery(option)));
    return [...first].filter((j) => others.every((other) => other.has(j)));
  });
  return [...equations.flatMap(({ variables }) => variables), ...inEveryOption];
}

/** The number of incidences and equations, which is what one pass over them costs. */
export function incidenceCount(scope: Scope): number {
  return allEquations(scope).reduce((count, { variables }) => count + variables.length + 1, 1);
}

/** The equations that hold in an alternative, and the option of each choice that applies in it. */
export function select(system: Scope, alternative: Alternative): { equations: Equation[]; terms: Alternative } {
  const equations: Equation[] = [];
  const terms = new Map<string, string>();
  const enter = (scope: Scope): void => {
    for (const equation of scope.equations) equations.push(equation);
    for (const { name, options } of scope.choices) {
      const option = options.find((each) => each.name === alternative.get(name)) ?? options[0];
      terms.set(name, option.name);
      enter(option);
    }
  };
  enter(system);
  return { equations, terms };
}
