import { InputError } from '../../ad/errors.js';

/** UTF-16 is told by its byte-order mark, or by the zero bytes that go with ASCII characters. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Text without the marks of the editor that saved it: byte-order marks, line ends, no-break spaces. */
export function normalizeText(text: string): string {
  return text
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, '\n')
    .replace(/[\u00A0\u2007\u202F]/g, ' ')
    .normalize();
}

/** The text of a file in UTF-8 or UTF-16. A legacy code page cannot be told from another, so it is refused. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split('\uFFFD', 1)[0].split('\n').length;
    throw new InputError(`this line is not valid ${encoding.toUpperCase()} text`, 'Save the file as UTF-8', {
      file,
      line,
    });
  }
  if (text.includes('\0')) throw new InputError('this is not a text file', 'Save it as plain UTF-8 text', { file });
  return normalizeText(text);
}
