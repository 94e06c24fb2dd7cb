import { InputError, suggest } from '../../ad/errors.js';
import { checkOptionKeys } from '../../ad/option-checks.js';
import { FORMULATION_NAMES, FORMULATION_OPTION_KEYS, checkFormulationOptions } from '../../formulations/formulation.js';
import type { FormulationName, FormulationOptions, Reformulation } from '../../formulations/formulation.js';
import { holdTerms } from '../../formulations/model/hold-terms.js';
import type { Model } from '../../formulations/model/model.js';
import { validateModel } from '../../formulations/model/validate.js';
import { ROUTES } from './routes.js';

/** The model under a formulation, with its pinned terms held. The given model is not changed. */
export function reformulate(model: Model, name: FormulationName, options: FormulationOptions = {}): Reformulation {
  const formulation = ROUTES.find((route) => route.formulation.name === name)?.formulation;
  if (!formulation) throw new InputError(`there is no formulation "${name}"`, suggest(String(name), FORMULATION_NAMES));
  checkOptionKeys(options, FORMULATION_OPTION_KEYS);
  checkFormulationOptions(options);
  validateModel(model);
  const reformulation = formulation.apply(holdTerms(model, model.pins), options);
  return {
    original: model,
    model: reformulation.model,
    termsAt: (x) => new Map([...reformulation.termsAt(x), ...model.pins]),
  };
}
