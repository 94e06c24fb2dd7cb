/** Why data does not fit its schema, in the user's terms. */
import type * as z from 'zod/mini';
import { suggest } from '../../../ad/errors.js';

export type Path = readonly PropertyKey[];

type Issue = z.core.$ZodIssue;

/** Stands in for zod's own wording, so that a message which differs from it is known to be a schema's remedy. */
export const NO_REMEDY = '-';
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
  if (value === null) return 'empty';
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

function remedyForValue(issue: Issue, value: unknown, own?: string): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return 'Give a finite number';
  if (typeof value === 'string' && /^\S*\d,\d\S*$/.test(value))
    return 'Write decimals with a point, and no thousands separators';
  if (own !== undefined) return own;
  if (typeof value === 'string' && issue.code === 'invalid_value') return suggest(value, issue.values.map(String));
  return `Make it ${expectation(issue)}`;
}

/** The most telling of zod's issues. `valueAt` is undefined where the file has nothing. */
export function explainMisfit(
  issues: readonly Issue[],
  valueAt: (path: Path) => unknown,
): [path: Path, reason: string, remedy: string] {
  const issue = mostTelling(issues);
  const { path } = issue;
  const name = pathText(path);
  const own = issue.message === NO_REMEDY ? undefined : issue.message;
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const remedy = /\S:\S/.test(key) ? 'Put a space after the colon' : (own ?? 'Remove it');
    return [[...path, key], `unknown key "${key}"${path.length > 0 ? ` in ${name}` : ''}`, remedy];
  }
  if (issue.code === 'invalid_key')
    return [path, `"${String(path.at(-1))}" is not a valid name`, issue.issues[0].message];
  const value = valueAt(path);
  if (value === undefined) return [path, `${name} is missing`, own ?? `Add it, as ${expectation(issue)}`];
  return [path, `${name} cannot be ${describe(value)}`, remedyForValue(issue, value, own)];
}
