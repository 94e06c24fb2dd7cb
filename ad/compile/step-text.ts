/** The arithmetic of one step as JavaScript or C. It holds only numbers, never a user's text. */
import type { Operator } from '../graph.js';
import type { Step } from './steps.js';

export const LANGUAGES = ['js', 'c'] as const;
export type Language = (typeof LANGUAGES)[number];

export interface Notation {
  readonly language: Language;
  /** How to call an operator that has no source code. */
  custom(operator: Operator): string;
}

/** JavaScript that finds users' operators in an array named `custom`, and that array. */
export function javascriptNotation(): Notation & { readonly functions: Operator['value'][] } {
  const functions: Operator['value'][] = [];
  return { language: 'js', functions, custom: (operator) => `custom[${functions.push(operator.value) - 1}]` };
}

export function literal(value: number, language: Language): string {
  let text = String(value);
  if (language === 'c') text = /^-?\d+$/.test(text) ? `${text}.0` : text.replace('Infinity', 'INFINITY');
  return value < 0 ? `(${text})` : text;
}

/** `args` are plain names or literals. */
export function formulaOf(
  step: Extract<Step, { kind: 'scale' | 'addScaled' | 'apply' }>,
  args: readonly string[],
  notation: Notation,
): string {
  const { language } = notation;
  if (step.kind === 'apply')
    return step.operator.code?.[language](...args) ?? `${notation.custom(step.operator)}(${args.join(', ')})`;
  const times = (factor: number, text: string): string =>
    factor === 1 ? text : `${literal(factor, language)} * ${text}`;
  if (step.kind === 'scale') return times(step.factor, args[0]);
  return `${args[0]} ${step.factor < 0 ? '-' : '+'} ${times(Math.abs(step.factor), args[1])}`;
}
