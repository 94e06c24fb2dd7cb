import { InputError } from '../../ad/errors.js';
import type { Certificate } from '../verify/certificate.js';
import { parseCertificate } from '../verify/json.js';
import { decodeText } from './decode.js';
import { readBytes, writeWhole } from './files.js';

/** Just under the longest string that Node can hold. */
const LARGEST_CERTIFICATE = 500 * 2 ** 20;

/** JSON with a line for each key and each cell, so that the claim and the mixture can be read at the top. */
export function writeCertificate(path: string, { cells, ...claim }: Certificate): void {
  const head = Object.entries(claim).map(([key, value]) => `"${key}": ${JSON.stringify(value)},\n`);
  const lines = cells.map((cell) => JSON.stringify(cell));
  if (lines.reduce((length, line) => length + line.length + 2, head.join('').length) > LARGEST_CERTIFICATE) {
    const reason = `the certificate would be larger than ${LARGEST_CERTIFICATE / 2 ** 20} MiB`;
    throw new InputError(reason, 'Check it in memory, with verifyCertificate', { file: path });
  }
  writeWhole(path, `{\n${head.join('')}"cells": [\n${lines.join(',\n')}\n]\n}\n`);
}

/** The JSON value in a file. A file that has none comes back as its text, for the checker to reject with the cause. */
export async function readCertificate(path: string): Promise<unknown> {
  const text = textOf(await readBytes(path, LARGEST_CERTIFICATE));
  try {
    const value = parseCertificate(text);
    return typeof value === 'string' ? text : value;
  } catch {
    return text;
  }
}

/** Only names can hold more than ASCII, so bytes of an unknown code page do no harm to the proof. */
function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}
