import type { SourceDocument } from './yaml/document.js';

/** The keys that give each kind of file away, the most telling kind first, and the command that takes it. */
const KINDS = {
  flash: { keys: ['flash'], command: 'flash' },
  column: { keys: ['column'], command: 'column' },
  certificate: { keys: ['cells'], command: 'verify' },
  mixture: { keys: ['liquid'], command: 'certify' },
  model: { keys: ['variables', 'minimize', 'maximize', 'constraints'], command: 'solve' },
} as const;

export type FileKind = keyof typeof KINDS;

function telltale(document: SourceDocument, kind: FileKind): string | undefined {
  return KINDS[kind].keys.find((key) => document.has(key));
}

/** Undefined if no key tells. */
export function kindOf(document: SourceDocument): FileKind | undefined {
  return (Object.keys(KINDS) as FileKind[]).find((kind) => telltale(document, kind));
}

/** Refuses a file that is plainly of another kind, and names the command for it. */
export function checkKind(document: SourceDocument, wanted: FileKind): void {
  const kind = kindOf(document);
  if (kind === undefined || telltale(document, wanted)) return;
  const place = [telltale(document, kind) ?? ''];
  throw document.error(place, `this is a ${kind}, not a ${wanted}`, `Use "symopt ${KINDS[kind].command}"`);
}
