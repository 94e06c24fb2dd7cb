/** Flash and column files as ordinary models, for the commands that take any model. */
import { checkChoice, checkOptionKeys } from '../../../ad/option-checks.js';
import type { Model } from '../../../formulations/model/model.js';
import { PROCESS_FORMS, type ProcessForm } from '../../../formulations/process/cases.js';
import { estimatedColumnModel } from '../../analysis/process/column-estimate.js';
import { estimatedFlashModel } from '../../analysis/process/flash-estimate.js';
import { documentOf, readColumnCases, readFlashCases, type ProcessInput } from './cases.js';

export interface ProcessModelOptions {
  /** `disjunctive` by default. */
  readonly form?: ProcessForm;
  /** New values for the file's numbers, in the file's units, by the name of their parameter. The start follows them. */
  readonly set?: Readonly<Record<string, number>>;
}

/** The model at the first point of the file's ranges, with a start of its own. */
export function processModel(input: ProcessInput, options: ProcessModelOptions = {}): Model {
  checkOptionKeys(options, ['form', 'set']);
  const { form = 'disjunctive', set } = options;
  checkChoice('form', form, PROCESS_FORMS);
  const document = documentOf(input);
  return document.has('column')
    ? estimatedColumnModel(readColumnCases(document, set).cases[0], form)
    : estimatedFlashModel(readFlashCases(document, set).cases[0], form);
}
