/**
 * A survey of a system that is too closely knit for elimination. Equations that can be matched within some of their
 * incidences can be matched within all. So elimination runs on a thin system, which has only the incidences that
 * matchings have needed so far. Where that fails, the same alternative is matched in full, and adds what it needs.
 */
import { Assignment } from './assignment.js';
import { excessSurveyor, freedomSurveyor, type FreedomSurveyor } from './survey-by-elimination.js';
import { surveyByMatching } from './survey-by-matching.js';
import type { Survey, Surveyor, Task } from './survey.js';
import { select, type Alternative, type Equation, type Scope, type System } from './system.js';

type Probe =
  | { readonly kind: 'matchable'; readonly isSpare: (variable: number) => boolean }
  | { readonly kind: 'over-specified'; readonly alternative: Alternative }
  | { readonly kind: 'too-wide' };

class ThinSystem {
  private readonly kept = new Map<Equation, Equation>();

  constructor(
    private readonly system: System,
    private readonly mostCells: number,
  ) {}

  /** Decides whether every alternative can be matched. `first` is any alternative. */
  *probe(isFixed: Uint8Array, first: Alternative): Task<Probe> {
    for (let alternative = first; ;) {
      yield;
      if (!this.keepMatchingOf(alternative, isFixed)) return { kind: 'over-specified', alternative };
      const thin = { ...this.system, ...this.thinScope(this.system) };
      const worst = excessSurveyor(thin, isFixed, this.mostCells)?.(isFixed);
      if (!worst) return { kind: 'too-wide' };
      if (worst.excess <= 0) return { kind: 'matchable', isSpare: worst.isSpare };
      alternative = worst.alternative;
    }
  }

  private thinEquation(equation: Equation): Equation {
    return this.kept.get(equation) ?? { ...equation, variables: [] };
  }

  private thinScope({ equations, choices }: Scope): Scope {
    return {
      equations: equations.map((equation) => this.thinEquation(equation)),
      choices: choices.map(({ name, options }) => ({
        name,
        options: options.map((option) => ({ name: option.name, ...this.thinScope(option) })),
      })),
    };
  }

  /** Grows a matching of the thin equations to one of the full ones, so that few incidences are new. */
  private keepMatchingOf(alternative: Alternative, isFixed: Uint8Array): boolean {
    const { equations } = select(this.system, alternative);
    const thin = equations.map((equation) => this.thinEquation(equation));
    const full = new Assignment(equations, isFixed, { start: new Assignment(thin, isFixed).outputs });
    if (full.isOverSpecified) return false;
    full.outputs.forEach((j, row) => {
      const { variables } = thin[row];
      if (!variables.includes(j)) this.kept.set(equations[row], { ...thin[row], variables: [...variables, j] });
    });
    return true;
  }
}

function* survey(system: System, thin: ThinSystem, freedomOf: FreedomSurveyor, isFixed: Uint8Array): Task<Survey> {
  const freedom = freedomOf(isFixed);
  if (!freedom) return { kind: 'no-alternative' };
  const { appearing, ...range } = freedom;
  const undecided = new Set(appearing);
  const eligible = new Set<number>();
  const dropIneligibleIn = (alternative: Alternative): void => {
    const assignment = new Assignment(select(system, alternative).equations, isFixed);
    assignment.variables.forEach((j, column) => assignment.isLoose(column) || undecided.delete(j));
  };
  const acceptSpare = (isSpare: (variable: number) => boolean): void => {
    for (const j of [...undecided].filter(isSpare)) if (undecided.delete(j)) eligible.add(j);
  };

  const whole = yield* thin.probe(isFixed, range.alternative);
  if (whole.kind === 'too-wide') return yield* surveyByMatching(system, isFixed);
  if (whole.kind === 'over-specified') return whole;
  dropIneligibleIn(range.alternative);
  acceptSpare(whole.isSpare);
  for (const j of undecided) {
    const alsoFixed = isFixed.slice().fill(1, j, j + 1);
    const without = yield* thin.probe(alsoFixed, range.alternative);
    if (without.kind === 'too-wide') return yield* surveyByMatching(system, isFixed);
    if (without.kind === 'over-specified') dropIneligibleIn(without.alternative);
    else acceptSpare((other) => other === j || without.isSpare(other));
  }
  return { kind: 'matchable', eligible, ...range };
}

/** Undefined if even the choices alone are too closely knit for `mostCells`. */
export function thinningSurveyor(system: System, isFixed: Uint8Array, mostCells: number): Surveyor | undefined {
  const freedomOf = freedomSurveyor(system, isFixed, mostCells);
  const thin = new ThinSystem(system, mostCells);
  return freedomOf && ((nowFixed) => survey(system, thin, freedomOf, nowFixed));
}
