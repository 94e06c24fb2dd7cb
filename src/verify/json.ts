import { demand, Rejection } from './certificate.js';

/** Every string in a JSON text, with the colon that makes it a key. */
const STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;

/** JSON.parse keeps the last of two equal keys, and a person reads the first. So a repeated key is refused. */
export function parseCertificate(text: string): unknown {
  const value = parse(text);
  let keys = 0;
  for (const [, colon] of text.matchAll(STRINGS)) if (colon) keys++;
  demand(keys === keyCount(value), 'an object in the certificate has the same key twice');
  return value;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const onLine = (_: string, at: string): string => ` on line ${text.slice(0, Number(at)).split('\n').length}`;
    const cause = error.message.replace(/(?: in JSON)? at position (\d+).*/, onLine).replace(/\s+/g, ' ');
    throw new Rejection(`the text is not JSON: ${cause.slice(0, 120).replace(/[^ -~]/g, '?')}`);
  }
}

function keyCount(root: unknown): number {
  let count = 0;
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    const entries: unknown[] = Array.isArray(value) ? value : Object.values(value);
    if (entries !== value) count += entries.length;
    for (const entry of entries) if (typeof entry === 'object') pending.push(entry);
  }
  return count;
}
