/** Flags that name files, and their check, which runs before the work so that a long solve never ends at a bad path. */
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../ad/errors.js';
import { checkOutputPath } from '../io/files.js';

/**
 * `result` takes what would be printed, `--json` included. `extra` is written besides, and as `-` it takes the place of
 * what is printed. `page` is always a file.
 */
type Role = 'input' | 'result' | 'extra' | 'page';

export class FileOption extends Option {
  constructor(
    readonly role: Role,
    usage: string,
    description: string,
  ) {
    super(usage, description);
    if (role !== 'input') this.helpGroup('Output:');
  }
}

interface NamedFile {
  readonly flag?: string;
  readonly role: Role;
  readonly path: string;
}

function namedFiles(command: Command): NamedFile[] {
  const byFlag = command.options.flatMap((option) => {
    const path: string | undefined = command.getOptionValue(option.attributeName());
    return option instanceof FileOption && path !== undefined ? { flag: option.long, role: option.role, path } : [];
  });
  return [...command.args.map((path) => ({ role: 'input' as const, path })), ...byFlag];
}

export function checkFiles(command: Command): void {
  const files = namedFiles(command);
  const inputs = files.filter(({ role }) => role === 'input').map(({ path }) => path);
  if (inputs.filter((path) => path === '-').length > 1)
    throw new InputError('standard input can be read only once', 'Name a file in place of one "-"');
  const outputs = files.filter(({ role }) => role !== 'input');
  for (const [i, { flag, role, path }] of outputs.entries()) {
    if (path === '' || (path === '-' && role === 'page')) throw new InputError(`${flag} needs a file`, 'Name one');
    if (path === '-' && role === 'extra' && command.getOptionValue('json'))
      throw new InputError(`--json and ${flag} both ask for standard output`, 'Name a file, or leave out --json');
    const clash = outputs.slice(0, i).find((other) => resolve(other.path) === resolve(path));
    if (clash) throw new InputError(`${clash.flag} and ${flag} name the same file, ${path}`, 'Choose another name');
    checkOutputPath(path, ...inputs);
  }
}
