import * as z from 'zod/mini';
import { InputError, suggest, type Origin } from '../../../ad/errors.js';
import type { Locator } from '../../../ad/tokens.js';
import { normalizeText } from '../decode.js';
import { TreeReader, type Tree } from './tree.js';

export type Path = readonly PropertyKey[];

type Issue = z.core.$ZodIssue;

/** Stands in for zod's own wording, so that a message which differs from it is known to be a schema's remedy. */
const NO_REMEDY = '-';
const KINDS: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a map of "key: value" entries',
  record: 'a map of "name: value" entries',
};

/** A path as the user would say it: `variables.x.lower`, `tau[0][1]`. */
export function pathText(path: Path): string {
  const text = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return text.replace(/^\./, '') || 'the file';
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? `a list of ${value.length}` : 'a map';
  return typeof value === 'string' ? `"${value.length > 50 ? `${value.slice(0, 50)}…` : value}"` : String(value);
}

function isWrongKind([issue]: readonly Issue[]): boolean {
  return (
    issue.path.length === 0 &&
    (issue.code === 'invalid_type' || (issue.code === 'invalid_union' && issue.errors.every(isWrongKind)))
  );
}

/** An unknown key goes first, since a misspelt key also shows up as a missing one. In a union, the option of the right kind. */
function mostTelling(issues: readonly Issue[], prefix: Path = []): Issue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...prefix, ...issue.path];
  const option = issue.code === 'invalid_union' ? issue.errors.find((errors) => !isWrongKind(errors)) : undefined;
  return option ? mostTelling(option, path) : { ...issue, path };
}

function expectation(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return KINDS[issue.expected] ?? issue.expected;
    case 'invalid_value':
      return issue.values.join(' or ');
    case 'invalid_union':
      return [...new Set(issue.errors.map(([first]) => expectation(first)))].join(' or ') || 'of another kind';
    case 'too_small':
      return issue.origin === 'array'
        ? `a list of at least ${issue.minimum}`
        : `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      return issue.origin === 'array'
        ? `a list of at most ${issue.maximum}`
        : `${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    default:
      return 'something else';
  }
}

/** A YAML or JSON file: its data, and the place of each value for messages. */
export class SourceDocument {
  private readonly reader: TreeReader;
  private readonly root: Tree;

  constructor(
    text: string,
    readonly file?: string,
  ) {
    this.reader = new TreeReader(normalizeText(text), file);
    this.root = this.reader.read();
    if (this.root.value === null)
      throw new InputError('the file is empty', 'Start from one of "symopt examples"', { file });
  }

  get data(): unknown {
    return this.root.value;
  }

  /** Whether the top level has this key. */
  has(key: string): boolean {
    return this.root.children?.has(key) ?? false;
  }

  /** The value at the path, or at as much of the path as exists. */
  private find(path: Path): { tree: Tree; isExact: boolean } {
    let tree = this.root;
    for (const key of path) {
      const child = tree.children?.get(key as string | number);
      if (!child) return { tree, isExact: false };
      tree = child;
    }
    return { tree, isExact: true };
  }

  originOf(path: Path): Origin {
    const { tree } = this.find(path);
    return this.reader.originAt(tree.keyStart ?? tree.start);
  }

  /** Places offsets within the text at the path. Quotes and folded lines shift them, so it counts visible characters. */
  locatorOf(path: Path): Locator {
    return (offset) => {
      const { tree } = this.find(path);
      const written = this.reader.source.slice(tree.start, tree.end);
      const opening = /^(?:[>|].*|["'])?/.exec(written)?.[0].length ?? 0;
      const visible = [...written.slice(opening).matchAll(/\S/g)];
      const before = String(tree.value).slice(0, offset).replace(/\s/g, '').length;
      return this.reader.originAt(tree.start + opening + (visible[Math.min(before, visible.length - 1)]?.index ?? 0));
    };
  }

  error(path: Path, reason: string, remedy: string): InputError {
    return new InputError(reason, remedy, this.originOf(path));
  }

  /** The data as the schema gives it, or an InputError for the first thing that does not fit. */
  parse<T>(schema: z.ZodMiniType<T>): T {
    const result = z.safeParse(schema, this.data, { error: () => NO_REMEDY, jitless: true });
    if (result.success) return result.data;
    throw this.explain(mostTelling(result.error.issues));
  }

  private explain(issue: Issue): InputError {
    const { path } = issue;
    const name = pathText(path);
    const own = issue.message === NO_REMEDY ? undefined : issue.message;
    if (issue.code === 'unrecognized_keys') {
      const [key] = issue.keys;
      const remedy = /\S:\S/.test(key) ? 'Put a space after the colon' : (own ?? 'Remove it');
      return this.error([...path, key], `unknown key "${key}"${path.length > 0 ? ` in ${name}` : ''}`, remedy);
    }
    if (issue.code === 'invalid_key')
      return this.error(path, `"${String(path.at(-1))}" is not a valid name`, issue.issues[0].message);
    const { tree, isExact } = this.find(path);
    if (!isExact) return this.error(path, `${name} is missing`, own ?? `Add it, as ${expectation(issue)}`);
    const { value } = tree;
    let remedy = own ?? `Make it ${expectation(issue)}`;
    if (typeof value === 'number' && !Number.isFinite(value)) remedy = 'Give a finite number';
    else if (typeof value === 'string' && /^\S*\d,\d\S*$/.test(value))
      remedy = 'Write decimals with a point, and no thousands separators';
    else if (typeof value === 'string' && issue.code === 'invalid_value')
      remedy = own ?? suggest(value, issue.values.map(String));
    return this.error(path, `${name} cannot be ${describe(value)}`, remedy);
  }
}
