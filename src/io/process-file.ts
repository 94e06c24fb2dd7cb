import type { Model } from '../../formulations/model/model.js';
import type { ProcessForm } from '../../formulations/process/cases.js';
import type { ProcessInput } from './process-file/cases.js';
import { processModel } from './process-file/model.js';
import type { Replacements } from './process-file/settings.js';

export function processModelOf(input: ProcessInput, form?: ProcessForm, set?: Replacements): Model {
  return processModel(input, { form, set });
}
