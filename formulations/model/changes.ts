/** Changes to a model, by name. */
import { InputError } from '../../ad/errors.js';
import type { Model } from './model.js';

export interface ModelChanges {
  readonly set?: ReadonlyMap<string, number>;
  readonly pin?: readonly string[];
  readonly fix?: ReadonlyMap<string, number>;
  readonly free?: readonly string[];
}

/** Changes a parameter or a fixed variable. */
export function setValue(model: Model, name: string, value: number): void {
  if (model.variables.some((variable) => variable.name === name && variable.fixed)) model.fix(name, value);
  else model.set(name, value);
}

/** Applies `--set`, `--pin`, `--fix` and `--free`. */
export function applyChanges(model: Model, { set, pin = [], fix, free = [] }: ModelChanges): Model {
  for (const [name, value] of set ?? []) {
    if (model.variables.some((variable) => variable.name === name && !variable.fixed))
      throw new InputError(`${name} is a free variable, not a parameter`, `Hold it with --fix ${name}=${value}`);
    setValue(model, name, value);
  }
  for (const name of free) model.free(name);
  for (const [name, value] of fix ?? []) model.fix(name, value);
  for (const term of pin) model.pin(term);
  return model;
}
