import { Command, CommanderError } from 'commander';
import { SymoptError } from '../../ad/errors.js';
import { printable } from '../report/text.js';
import { VERSION } from '../version.js';
import { closeAssignmentLists } from './assignment-lists.js';
import { COMMANDS } from './command-list.js';
import { checkFiles } from './file-flags.js';

const BAD_INPUT = 2;

function examplesText(examples: readonly string[]): string {
  const lines = examples.map((example) => `  symopt ${example}`);
  const files = new Set(examples.join(' ').match(/[\w-]+(?=\.yaml)/g));
  const source =
    files.size > 0
      ? [`Get ${files.size > 1 ? 'the files' : 'the file'} with "symopt examples ${[...files].join(' ')}".`]
      : [];
  return ['', 'Example:', ...lines, ...source].join('\n');
}

async function buildProgram(args: readonly string[]): Promise<Command> {
  const program = new Command('symopt')
    .description('Optimization with exact symbolic derivatives.')
    .version(`symopt ${VERSION}`, '-v, --version')
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText('after', '\nStart with:\n  symopt examples mass-balance\n  symopt compare mass-balance.yaml');
  const wanted = args[0] === 'help' ? args[1] : args[0];
  for (const [name, { summary, examples, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name !== wanted) continue;
    command.addHelpText('after', examplesText(examples)).hook('preAction', checkFiles);
    (await load()).configure(command);
  }
  return program;
}

/** Prints the error, and returns the exit code. */
function reportError(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof SymoptError) {
    process.stderr.write(`error: ${printable(error.message)}\n`);
    return BAD_INPUT;
  }
  const detail = process.env.SYMOPT_DEBUG
    ? (error as Error).stack
    : `${error}. Run again with SYMOPT_DEBUG=1 to see where`;
  process.stderr.write(`error: symopt has a fault of its own: ${printable(detail ?? '')}\n`);
  return 1;
}

/** Runs the command line and returns its exit code: 0 with an answer, 1 without, and 2 for bad input. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  try {
    if (args.includes('-AMPL')) return await (await import('./ampl.js')).runAmpl([...args]);
    process.exitCode = 0;
    const program = await buildProgram(args);
    const command = program.commands.find((each) => each.name() === args[0]) ?? program;
    await program.parseAsync(closeAssignmentLists(command, args), { from: 'user' });
    return Number(process.exitCode);
  } catch (error) {
    return reportError(error);
  }
}
