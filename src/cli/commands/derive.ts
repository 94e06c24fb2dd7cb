import { Option, type Command } from 'commander';
import type { Order } from '../../../ad/derivative-system.js';
import { InputError } from '../../../ad/errors.js';
import { parseExpression } from '../../../ad/parser.js';
import { generateCode } from '../../../ad/standalone.js';
import { listDerivatives } from '../../analysis/derive/listing.js';
import { derivativeTable } from '../../analysis/derive/points.js';
import { adjusted, expressionSubject, modelSubject, type Subject } from '../../analysis/derive/subject.js';
import { displayName, readText, writeWhole } from '../../io/files.js';
import { loadModelInput } from '../../io/load-model.js';
import { ignoredColumnWarnings, parsePoints } from '../../io/points-file.js';
import {
  formulaOutput,
  patternOutput,
  pointOutput,
  tableOutput,
  type Output,
} from '../../report/results/derivatives.js';
import { printable } from '../../report/text.js';
import { Budget } from '../../solvers/budget.js';
import { FileOption } from '../file-flags.js';
import { assignmentsFlag, listFlag } from '../flag-values.js';
import { addFlags, refuseFlags, type SharedFlags } from '../flags.js';
import { exitWith, toJson, warn } from '../output.js';
import { runInTerminal } from '../run.js';

const REWRITES = ['simplify', 'expand', 'factor'] as const;

interface Flags extends SharedFlags, Partial<Record<(typeof REWRITES)[number], boolean>> {
  readonly expression?: string;
  readonly wrt?: string[];
  readonly at?: string;
  readonly order: '0' | '1' | '2';
  readonly format: 'text' | 'latex' | 'pattern' | 'js' | 'c';
  readonly backend: 'float64' | 'tfjs';
  readonly output?: string;
}

async function subjectOf(path: string | undefined, { expression, wrt, set }: Flags): Promise<Subject> {
  if (path !== undefined && expression === undefined)
    return adjusted(modelSubject(await loadModelInput(path, { set })), wrt, set);
  if (path !== undefined || expression === undefined)
    throw new InputError('derive takes either a model or an expression', 'Name a file, or give -e "x^2 * y"');
  const subject = expressionSubject(parseExpression(expression));
  // A name that --set gives a value is a parameter.
  return adjusted(subject, wrt ?? subject.symbols.map(String).filter((name) => !set?.has(name)), set);
}

function pointOf(at: string): Map<string, number> {
  try {
    return at === 'start' ? new Map() : assignmentsFlag(at);
  } catch (error) {
    throw new InputError(`--at ${at} is not a point`, (error as Error).message.replace(/\.$/, ''));
  }
}

function isPoint(at: string): boolean {
  return at === 'start' || (at.includes('=') && !/\.(csv|tsv|txt)$/i.test(at));
}

async function outputAtTable(subject: Subject, at: string, order: Order, useTensors: boolean): Promise<Output> {
  const names = subject.symbols.map(String);
  const points = parsePoints(await readText(at), names, displayName(at));
  const unused = ignoredColumnWarnings(points, names);
  const lacking = subject.symbols.find((each) => !points.columns.has(each.name) && !subject.defaults.has(each));
  if (lacking)
    throw new InputError(
      `there is no column ${lacking}${unused.map((note) => `; ${note}`).join('')}`,
      `Add it, or give --set ${lacking}=NUMBER`,
      { file: displayName(at) },
    );
  const table = await derivativeTable(subject, points.columns, order, useTensors);
  const resting = subject.variables.filter((each) => !points.columns.has(each.name));
  const note = resting.length > 0 ? [`without a column, these keep their starting values: ${resting.join(', ')}`] : [];
  return tableOutput({ ...table, warnings: [...unused, ...note, ...table.warnings] });
}

function codeOutput(
  { rows, names, symbols, variables, defaults }: Subject,
  language: 'js' | 'c',
  order: Order,
): Output {
  const isVariable = new Set(variables);
  const parameters = new Map(
    symbols.filter((each) => !isVariable.has(each)).map((each) => [each, defaults.get(each) ?? 0]),
  );
  const code = generateCode(rows, variables, { language, order, parameters, rowNames: names });
  return { data: () => ({ code }), text: () => code.trimEnd() };
}

async function outputOf(subject: Subject, isModel: boolean, flags: Flags): Promise<Output> {
  const { at, format, backend } = flags;
  const order = Number(flags.order) as Order;
  if (at !== undefined && !isPoint(at)) return outputAtTable(subject, at, order, backend === 'tfjs');
  if (backend === 'tfjs') throw new InputError('--backend tfjs is for a table of points', 'Give --at a CSV file');
  if (at !== undefined) return pointOutput(adjusted(subject, undefined, pointOf(at)), isModel, order);
  if (format === 'pattern') return patternOutput(subject, order);
  if (format === 'js' || format === 'c') return codeOutput(subject, format, order);
  const isLatex = format === 'latex';
  const listing = await runInTerminal(flags, (run) => {
    const budget = new Budget(run);
    return listDerivatives(subject, {
      order,
      isLatex,
      rewrite: REWRITES.find((how) => flags[how]),
      shouldStop: () => budget.shouldStop(),
    });
  });
  return formulaOutput(subject, isModel, listing, isLatex);
}

async function runDerive(path: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (flags.format !== 'text' && flags.format !== 'latex') refuseFlags(command, REWRITES, `--format ${flags.format}`);
  const output = await outputOf(await subjectOf(path, flags), path !== undefined, flags);
  warn(flags, output.warnings ?? []);
  const text = flags.json ? toJson(output.data()) : output.text();
  writeWhole(flags.output ?? '-', typeof text === 'string' ? `${printable(text)}\n` : text);
  exitWith(!output.hasNoAnswer);
}

export function configure(command: Command): void {
  command
    .argument('[model]', 'a model, whose objective and constraint residuals are differentiated')
    .option('-e, --expression <expr>', 'an expression, in place of a model')
    .option('--wrt <names>', 'differentiate by these variables or parameters; by default the free variables', listFlag)
    .addOption(new Option('--order <order>', 'the highest derivative').choices(['0', '1', '2']).default('2'))
    .addOption(
      new Option('--format <format>', 'how to show them')
        .choices(['text', 'latex', 'pattern', 'js', 'c'])
        .default('text'),
    )
    .addOption(
      new FileOption(
        'input',
        '--at <point>',
        'numbers at x=1,y=2, at "start", or at each line of a CSV file',
      ).conflicts('format'),
    )
    .addOption(
      new Option('--backend <name>', 'for a CSV file; tfjs computes in float32')
        .choices(['float64', 'tfjs'])
        .default('float64'),
    );
  for (const how of REWRITES) {
    command.addOption(
      new Option(`--${how}`, `${how} the formulas with nerdamer`).conflicts([
        'at',
        ...REWRITES.filter((other) => other !== how),
      ]),
    );
  }
  addFlags(command, ['set', 'timeLimit'], { timeLimit: 'stop rewriting formulas after this long' })
    .addOption(new FileOption('result', '-o, --output <file>', 'write to a file, not to standard output'))
    .action(runDerive);
}
