import { AdditiveGraph } from '../additive.js';
import type { Assignment } from '../evaluate.js';
import { positionsOf, symbol, type Expr, type Sym } from '../graph.js';
import { checkChoice, checkOptionKeys } from '../option-checks.js';
import { substituteAll } from '../traverse.js';
import { Composition } from './composition.js';
import type { CompiledFunctions } from './functions.js';
import type { KernelBackend } from './group-kernels.js';
import { TermKernels } from './term-kernels.js';
import { findWideSums, WIDE } from './wide-sums.js';

export interface CompileOptions {
  /** Values for the symbols that are not variables. `setParameters` changes them without compiling again. */
  readonly parameters?: Assignment<number>;
  readonly backend?: KernelBackend;
}

/** Each level evaluates those inside it up to twice, so a long recurrence must not become as many levels. */
const MOST_LEVELS = 3;

/** Compiles `rows` as functions of `variables`. To differentiate by a parameter, list it among the variables. */
export function compileFunctions(
  rows: readonly Expr[],
  variables: readonly Sym[],
  options: CompileOptions = {},
): CompiledFunctions {
  checkOptionKeys(options, ['parameters', 'backend']);
  const { parameters = {}, backend = 'compiled' } = options;
  checkChoice('backend', backend, ['compiled', 'tape']);
  // Refuses anything but distinct symbols, before the levels add their own.
  positionsOf(variables);
  const functions = compileLevels(rows, variables, backend, variables.length < WIDE ? 0 : MOST_LEVELS);
  functions.setParameters(parameters);
  return functions;
}

/** Wide sums inside nonlinear terms are compiled apart, and the terms see each as one more variable. */
function compileLevels(
  rows: readonly Expr[],
  variables: readonly Sym[],
  backend: KernelBackend,
  levels: number,
): CompiledFunctions {
  const source = new AdditiveGraph(rows, variables);
  const sums = levels > 0 ? findWideSums(source) : [];
  if (sums.length === 0) return new TermKernels(source, variables.length, backend);
  const standIns = new Map(sums.map((each) => [each, symbol('sum')]));
  const outer = compileLevels(substituteAll(rows, standIns), [...variables, ...standIns.values()], backend, levels - 1);
  return new Composition(outer, compileLevels(sums, variables, backend, 0));
}
