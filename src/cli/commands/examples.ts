import { existsSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { InputError, suggest } from '../../../ad/errors.js';
import { asFileError, writeWhole } from '../../io/files.js';
import { packagePath } from '../../io/package-files.js';
import { addFlags, type SharedFlags } from '../flags.js';
import { printResult } from '../output.js';

interface Example {
  readonly name: string;
  readonly file: string;
  readonly title: string;
  readonly text: string;
}

interface Flags extends SharedFlags {
  readonly all?: boolean;
  readonly output: string;
}

function bundledExamples(): Example[] {
  const folder = packagePath('examples');
  return readdirSync(folder).map((file) => {
    const text = readFileSync(join(folder, file), 'utf8');
    return { name: parse(file).name, file, title: /^(?:name:|\/\/) *(.*)/m.exec(text)?.[1] ?? '', text };
  });
}

function exampleNamed(name: string, examples: readonly Example[]): Example {
  const found = examples.find((example) => example.name === name || example.file === name);
  if (found) return found;
  const names = examples.map((example) => example.name);
  throw new InputError(`there is no example "${name}"`, suggest(name, names, 'Run "symopt examples" for the list'));
}

/** Copies none if any would replace a file that differs from it. */
function copyExamples(examples: readonly Example[], folder: string): string[] {
  const paths = examples.map(({ file }) => join(folder, file));
  try {
    const changed = paths.find((path, i) => existsSync(path) && readFileSync(path, 'utf8') !== examples[i].text);
    if (changed)
      throw new InputError('a different file of this name is here', 'Move it, or copy with -o FOLDER', {
        file: changed,
      });
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw asFileError(error, folder);
  }
  paths.forEach((path, i) => writeWhole(path, examples[i].text));
  return paths;
}

function runExamples(names: string[], flags: Flags): void {
  const examples = bundledExamples();
  const chosen = flags.all ? examples : names.map((name) => exampleNamed(name, examples));
  if (chosen.length > 0) {
    const files = copyExamples(chosen, flags.output);
    return printResult(flags, { files }, [files.join('\n')]);
  }
  const listed = examples.map(({ name, file, title }) => ({ name, file, title }));
  printResult(flags, { examples: listed }, [
    { header: ['example', 'title'], rows: listed.map(({ name, title }) => [name, title]) },
    'Copy one here with "symopt examples NAME".',
  ]);
}

export function configure(command: Command): void {
  command
    .argument('[names...]', 'the examples to copy; without any, they are listed')
    .option('--all', 'copy all of them')
    .option('-o, --output <folder>', 'where to copy them', '.');
  addFlags(command, []).action(runExamples);
}
