/** The `key=value` options by which AMPL, Pyomo and JuMP steer a solver. */
import { InputError, suggest } from '../../ad/errors.js';
import type { SolveOptions } from '../analysis/solve.js';
import { parseNumber } from '../io/numbers.js';

export interface AmplOptions extends SolveOptions {
  /** Counted from 1; 0 for none. */
  readonly objective?: number;
  /** 0 prints nothing. */
  readonly outputLevel?: number;
}

type Key = keyof AmplOptions;

const WORD_OPTIONS: Readonly<Record<string, Key>> = {
  formulation: 'formulation',
  solver: 'solver',
  // Pyomo keeps the key "solver" for itself.
  method: 'solver',
  lp: 'lp',
};

/** After each of our names come those that Ipopt and other AMPL solvers have for the same thing. */
// prettier-ignore
const NUMBER_OPTIONS: Readonly<Record<string, Key>> = {
  tolerance: 'tolerance', tol: 'tolerance',
  max_iterations: 'maxIterations', max_iter: 'maxIterations', maxit: 'maxIterations',
  time_limit: 'timeLimit', timelimit: 'timeLimit', max_cpu_time: 'timeLimit', max_wall_time: 'timeLimit',
  gap: 'gap', mipgap: 'gap',
  objno: 'objective',
  outlev: 'outputLevel', print_level: 'outputLevel',
};

/** `key=value`, `key = value` or `key value`, where a value may be quoted. */
const SETTING = /([^\s=]+)(?:\s*=\s*|\s+|$)(?:"([^"]*)"|'([^']*)'|(\S*))/g;

/** A later setting overrules an earlier one. */
export function parseAmplOptions(text: string): AmplOptions {
  const options: Partial<Record<Key, string | number>> = {};
  for (const [, given, ...forms] of text.matchAll(SETTING)) {
    const key = given.toLowerCase().replaceAll('-', '_');
    const value = forms.join('');
    const isWord = Object.hasOwn(WORD_OPTIONS, key);
    if (!isWord && !Object.hasOwn(NUMBER_OPTIONS, key)) {
      const known = Object.keys({ ...WORD_OPTIONS, ...NUMBER_OPTIONS });
      throw new InputError(`there is no option "${given}"`, suggest(key, known));
    }
    if (value === '') throw new InputError(`the option ${given} has no value`, `Write ${given}=VALUE`);
    const parsed = isWord ? value : parseNumber(value);
    if (parsed === undefined) throw new InputError(`the option ${given} is "${value}"`, 'Give a finite number');
    options[isWord ? WORD_OPTIONS[key] : NUMBER_OPTIONS[key]] = parsed;
  }
  return options as AmplOptions;
}
