import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  createReadStream,
  existsSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../ad/errors.js';
import { decodeText } from './decode.js';

const LARGEST_FILE = 64 * 2 ** 20;

const FILE_PROBLEMS: Readonly<Record<string, [string, string]>> = {
  ENOENT: ['there is no such file or folder', 'Check the path'],
  ENOTDIR: ['a part of the path is not a folder', 'Check the path'],
  EISDIR: ['this is a folder', 'Name a file'],
  EACCES: ['permission is denied', 'Check its permissions'],
  EROFS: ['the disk is read-only', 'Choose another place'],
  ENOSPC: ['the disk is full', 'Free some space'],
};

/** An error of the file system as an InputError. Any other error comes back unchanged. */
export function asFileError(error: unknown, file: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  const [reason, remedy] = FILE_PROBLEMS[code] ?? [`the file cannot be used (${code})`, 'Check the path'];
  return new InputError(reason, remedy, { file });
}

/** The name to show for a path. */
export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** `-` is standard input. */
export async function readBytes(path: string, largest: number = LARGEST_FILE): Promise<Uint8Array> {
  const file = displayName(path);
  const checkSize = (size: number): void => {
    if (size <= largest) return;
    throw new InputError(`the file is larger than ${largest / 2 ** 20} MiB`, 'Check that it is the right one', {
      file,
    });
  };
  try {
    const stats = path === '-' ? undefined : statSync(path);
    checkSize(stats?.size ?? 0);
    if (stats?.isFile()) return readFileSync(path);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of stats ? createReadStream(path) : process.stdin) {
      checkSize((size += (chunk as Buffer).length));
      chunks.push(chunk as Buffer);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw asFileError(error, file);
  }
}

export async function readText(path: string, largest?: number): Promise<string> {
  return decodeText(await readBytes(path, largest), displayName(path));
}

function writePieces(path: string, pieces: Iterable<string | Uint8Array>, mode?: number): void {
  const file = openSync(path, 'w', mode);
  try {
    for (const piece of pieces) writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}

/**
 * Writes the file whole or not at all, by renaming a finished copy over it. `-` is standard output. Content that may be
 * too long for one string comes in pieces.
 */
export function writeWhole(path: string, content: string | Uint8Array | Iterable<string>): void {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  if (path === '-') {
    for (const piece of pieces) process.stdout.write(piece);
    return;
  }
  let partial: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a device or a pipe with a file.
    if (existing && !existing.isFile()) return writePieces(path, pieces);
    const target = existing ? realpathSync(path) : path;
    partial = `${target}.${process.pid}.partial`;
    writePieces(partial, pieces, existing?.mode);
    renameSync(partial, target);
  } catch (error) {
    if (partial) rmSync(partial, { force: true });
    throw asFileError(error, path);
  }
}

/** Adds whole lines to a file that grows while work goes on. `-` is standard output. */
export function appendLines(path: string, lines: string): void {
  if (path === '-') return void process.stdout.write(lines);
  try {
    appendFileSync(path, lines);
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** Refuses, before any long work, an output path that cannot be written or that is one of the inputs. */
export function checkOutputPath(path: string | undefined, ...inputs: string[]): void {
  if (path === undefined || path === '-') return;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(...FILE_PROBLEMS.EISDIR, { file: path });
    if (!existing) {
      writeFileSync(path, '', { flag: 'wx' });
      return rmSync(path);
    }
    if (!existing.isFile()) return;
    const target = realpathSync(path);
    if (inputs.some((input) => existsSync(input) && realpathSync(input) === target))
      throw new InputError('the output would overwrite the input', 'Choose another name', { file: path });
    // The finished copy is made beside it, and renaming would replace even a read-only file.
    for (const place of [target, dirname(target)]) accessSync(place, constants.W_OK);
  } catch (error) {
    throw asFileError(error, path);
  }
}
