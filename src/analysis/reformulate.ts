import { InputError, suggest } from '../../ad/errors.js';
import type { FormulationName, FormulationOptions, Reformulation } from '../../formulations/formulation.js';
import { native } from '../../formulations/formulation.js';
import { holdTerms } from '../../formulations/model/hold-terms.js';
import type { Model } from '../../formulations/model/model.js';
import { validateModel } from '../../formulations/model/validate.js';
import { ROUTES } from './routes.js';

const OPTION_KEYS: readonly string[] = ['tighten', 'perConstraintM'] satisfies (keyof FormulationOptions)[];

/** The model under a formulation, with its pinned terms held. The given model is not changed. */
export function reformulate(model: Model, name: FormulationName, options: FormulationOptions = {}): Reformulation {
  const formulations = [native, ...ROUTES.map((route) => route.formulation)];
  const formulation = formulations.find((each) => each.name === name);
  if (!formulation) {
    const known = new Set(formulations.map((each) => each.name));
    throw new InputError(`there is no formulation "${name}"`, suggest(String(name), known));
  }
  const unknown = Object.keys(options).find((key) => !OPTION_KEYS.includes(key));
  if (unknown !== undefined) throw new InputError(`there is no option "${unknown}"`, suggest(unknown, OPTION_KEYS));
  validateModel(model);
  const reformulation = formulation.apply(holdTerms(model, model.pins), options);
  return {
    original: model,
    model: reformulation.model,
    termsAt: (x) => new Map([...reformulation.termsAt(x), ...model.pins]),
  };
}
