/** Flash and column files as ordinary models, for the commands that take any model. */
import { checkChoice } from '../../ad/option-checks.js';
import type { Model } from '../../formulations/model/model.js';
import { PROCESS_FORMS, type ProcessForm } from '../../formulations/process/cases.js';
import { estimatedColumnModel } from '../analysis/process/column-estimate.js';
import { estimatedFlashModel } from '../analysis/process/flash-estimate.js';
import { documentOf, readColumnCases, readFlashCases, type ProcessInput } from './process-file/cases.js';
import type { Replacements } from './process-file/settings.js';

/** The model at the first point of the file's ranges, with a start of its own. `set` moves the start as well. */
export function processModelOf(input: ProcessInput, form: ProcessForm = 'disjunctive', set: Replacements = {}): Model {
  checkChoice('form', form, PROCESS_FORMS);
  const document = documentOf(input);
  return document.has('column')
    ? estimatedColumnModel(readColumnCases(document, set).cases[0], form)
    : estimatedFlashModel(readFlashCases(document, set).cases[0], form);
}
