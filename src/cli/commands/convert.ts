import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../../ad/errors.js';
import type { FormulationName, FormulationOptions } from '../../../formulations/formulation.js';
import type { GibbsForm } from '../../../formulations/gibbs/gibbs-model.js';
import { holdTerms } from '../../../formulations/model/hold-terms.js';
import type { Model } from '../../../formulations/model/model.js';
import { sizeOf } from '../../../formulations/model/parts.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { checkOutputPath, writeWhole } from '../../io/files.js';
import { loadInput } from '../../io/load-model.js';
import { writeNlFiles } from '../../io/nl/write.js';
import { modelToLatex } from '../../io/write/latex.js';
import { writeLp } from '../../io/write/lp.js';
import { writeModel } from '../../io/write/model-file.js';
import type { SourceDocument } from '../../io/yaml/document.js';
import { printable } from '../../report/text.js';
import { FileOption } from '../file-flags.js';
import { countFlag } from '../flag-values.js';
import { addFlags, refuseFlags, type ModelFlags } from '../flags.js';
import { applyChanges } from '../../../formulations/model/changes.js';
import { MODEL_FLAGS, MODEL_OR_MIXTURE_ARGUMENT } from '../flags.js';
import { printResult } from '../output.js';

const FORMATS = ['yaml', 'json', 'lp', 'nl', 'latex'] as const;
type Format = (typeof FORMATS)[number];

// prettier-ignore
const EXTENSIONS: Readonly<Record<string, Format>> = {
  '.yaml': 'yaml', '.yml': 'yaml', '.json': 'json', '.lp': 'lp', '.nl': 'nl', '.tex': 'latex',
};

interface ConvertFlags extends ModelFlags, FormulationOptions {
  readonly formulation?: string;
  readonly to?: Format;
  readonly output: string;
  readonly fragment?: boolean;
  readonly liquids?: number;
}

function formatOf({ to, output, json, fragment }: ConvertFlags): Format {
  const format = to ?? (output === '-' ? (json ? 'json' : 'yaml') : EXTENSIONS[extname(output).toLowerCase()]);
  if (!format) throw new InputError('its extension names no format', `Add --to ${FORMATS.join('|')}`, { file: output });
  if (fragment && format !== 'latex') throw new InputError('--fragment is for LaTeX only', 'Add --to latex');
  if (json && output === '-' && format !== 'json')
    throw new InputError(`--json and --to ${format} both ask for standard output`, 'Add -o FILE, or leave out --json');
  return format;
}

async function gibbsModelOf(document: SourceDocument, flags: ConvertFlags): Promise<Model> {
  const { mixture } = (await import('../mixture-input.js')).mixtureOf(document, flags);
  const { gibbsModel } = await import('../../../formulations/gibbs/gibbs-model.js');
  const model = gibbsModel(mixture, { form: flags.formulation as GibbsForm | undefined, liquids: flags.liquids });
  return applyChanges(model, { ...flags, set: undefined });
}

async function modelToWrite(path: string, flags: ConvertFlags, command: Command): Promise<Model> {
  const input = await loadInput(path, flags);
  if (input.kind === 'mixture') {
    refuseFlags(command, ['form', 'tighten', 'perConstraintM'], 'a mixture');
    return gibbsModelOf(input.document, flags);
  }
  if (flags.liquids !== undefined) throw new InputError('--liquids is for a mixture, not a model', 'Leave it out');
  const model = applyChanges(input.model, flags);
  const { formulation, tighten, perConstraintM } = flags;
  if (formulation === undefined) return model;
  const { reformulate } = await import('../../analysis/reformulate.js');
  return reformulate(model, formulation as FormulationName, { tighten, perConstraintM }).model;
}

/** The text of each file. An .nl file reorders the model, so its names go beside it. */
function filesOf(model: Model, format: Format, { output, fragment }: ConvertFlags): [path: string, text: string][] {
  if (format === 'latex') return [[output, modelToLatex(model, { fragment })]];
  if (format !== 'nl') return [[output, format === 'lp' ? writeLp(model) : writeModel(model, { format })]];
  validateModel(model);
  const { nl, row, col } = writeNlFiles(holdTerms(model, model.pins));
  if (!/\.nl$/i.test(output)) return [[output, nl]];
  const stem = output.slice(0, -'.nl'.length);
  return [
    [output, nl],
    [`${stem}.row`, row],
    [`${stem}.col`, col],
  ];
}

async function runConvert(path: string, flags: ConvertFlags, command: Command): Promise<void> {
  const format = formatOf(flags);
  const model = await modelToWrite(path, flags, command);
  const files = filesOf(model, format, flags);
  for (const [file] of files) checkOutputPath(file, path);
  for (const [file, text] of files) writeWhole(file, file === '-' && process.stdout.isTTY ? printable(text) : text);
  if (flags.json && flags.output !== '-')
    printResult(flags, { format, files: files.map(([file]) => file), size: sizeOf(model) }, []);
}

export function configure(command: Command): void {
  command
    .argument('<file>', MODEL_OR_MIXTURE_ARGUMENT)
    .addOption(new Option('--to <format>', "by default that of the output's extension, or yaml").choices(FORMATS))
    .option('--fragment', 'LaTeX without a preamble, to include in a document')
    .option('--liquids <count>', 'the number of liquid phases in the model of a mixture', countFlag);
  addFlags(command, [...MODEL_FLAGS, 'formulation', 'tighten', 'perConstraintM'], {
    formulation: 'big-m, hull, complementarity, mcp or native; for a mixture direct, biconvex or difference-of-convex',
  })
    .addOption(new FileOption('result', '-o, --output <file>', 'where to write; - is standard output').default('-'))
    .action(runConvert);
}
