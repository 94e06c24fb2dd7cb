import { checkFlag } from '../ad/option-checks.js';
import type { Model } from './model/model.js';
import type { Selection } from './model/types.js';

/** In the order that `compare` shows. */
export const FORMULATION_NAMES = ['big-m', 'hull', 'complementarity', 'mcp', 'native'] as const;
export type FormulationName = (typeof FORMULATION_NAMES)[number];

export interface FormulationOptions {
  /** Tighten the variables' bounds from the constraints first. On by default. */
  readonly tighten?: boolean;
  /** Give each constraint the least M that the other terms of its disjunction allow, not the M of the whole box. */
  readonly perConstraintM?: boolean;
}

export const FORMULATION_OPTION_KEYS: readonly (keyof FormulationOptions)[] = ['tighten', 'perConstraintM'];

export function checkFormulationOptions({ tighten, perConstraintM }: FormulationOptions): void {
  checkFlag('tighten', tighten);
  checkFlag('perConstraintM', perConstraintM);
}

/** A rewritten model, and the way back. */
export interface Reformulation {
  /** The model that was rewritten. */
  readonly original: Model;
  /** Its variables start with those of the original, in their order, so a point of it is a point of the original. */
  readonly model: Model;
  /** The terms that a point selects. For a disjunction left out, the check takes the term that fits best. */
  termsAt(x: Float64Array): Selection;
}

/** A pure function from model to model. */
export interface Formulation<Result extends Reformulation = Reformulation> {
  readonly name: FormulationName;
  /** Takes a valid model without pins. Throws NotApplicableError, with the cause, for one that lacks what it needs. */
  apply(model: Model, options?: FormulationOptions): Result;
}

/** The model as it stands. */
export const native: Formulation = {
  name: 'native',
  apply: (model) => ({ original: model, model, termsAt: () => new Map() }),
};
