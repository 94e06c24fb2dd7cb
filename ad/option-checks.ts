/** The checks that public functions make of their options, since JavaScript callers have no compiler to make them. */
import { InputError, describeValue, suggest } from './errors.js';

/** A misspelt option must not pass for an absent one. */
export function checkOptionKeys(options: object, known: readonly string[]): void {
  const given: unknown = options;
  if (typeof given !== 'object' || given === null)
    throw new InputError(`the options are ${describeValue(given)}`, 'Pass an object, or leave them out');
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`there is no option "${unknown}"`, suggest(unknown, known));
}

// Each of these passes a value that was left out. `what` is a noun for the message: "formulation", "the gap".

export function checkChoice(what: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(`there is no ${what} "${value}"`, suggest(String(value), choices));
}

export function checkCount(what: string, value: number | undefined, least = 0, most = Infinity): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  const range = most < Infinity ? `from ${least} to ${most}` : least ? `of at least ${least}` : 'that is not negative';
  throw new InputError(`${what} is ${describeValue(value)}`, `Give a whole number ${range}`);
}

export function checkPositive(what: string, value: number | undefined): void {
  if (value === undefined || (Number.isFinite(value) && value > 0)) return;
  throw new InputError(`${what} is ${describeValue(value)}`, 'Give a positive number');
}

export function checkNonnegative(what: string, value: number | undefined): void {
  if (value === undefined || (Number.isFinite(value) && value >= 0)) return;
  throw new InputError(`${what} is ${describeValue(value)}`, 'Give a number that is not negative');
}

export function checkFlag(what: string, value: boolean | undefined): void {
  if (value === undefined || typeof value === 'boolean') return;
  throw new InputError(`${what} is ${describeValue(value)}`, 'Give true or false');
}

export function checkList(what: string, value: readonly unknown[] | undefined): void {
  if (value === undefined || Array.isArray(value)) return;
  throw new InputError(`${what} are ${describeValue(value)}`, 'Give a list');
}

/** Values by name. A Map has no keys of its own, so it would pass for an empty object. */
export function checkTable(what: string, value: object | undefined): void {
  if (value === undefined || (Object(value) === value && !(Symbol.iterator in value))) return;
  const found = value instanceof Map ? 'a Map' : describeValue(value);
  throw new InputError(`${what} is ${found}`, 'Give an object, such as { p: 1 }');
}
