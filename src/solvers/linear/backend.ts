import { SymoptError } from '../../../ad/errors.js';
import { checkChoice } from '../../../ad/option-checks.js';
import { outcome } from './checks.js';
import { solveContinuous } from './continuous.js';
import { EngineRun, type Engine } from './engine.js';
import { loadGlpk } from './glpk.js';
import { loadHighs } from './highs.js';
import { solveMixed } from './mixed.js';
import type { LinearBackend, LinearBackendName, LinearOptions, LinearProgram, LinearResult } from './program.js';
import { checkOptions, validated } from './validation.js';

const LOADERS: Record<LinearBackendName, () => Promise<Engine>> = { glpk: loadGlpk, highs: loadHighs };
const BROWSER_FILES: Record<LinearBackendName, string> = { glpk: 'glpk.wasm', highs: 'highs.mjs and highs.wasm' };
const loaded = new Map<LinearBackendName, Promise<LinearBackend>>();

/** Loads a solver for linear and mixed-integer linear programs, once, behind checks of its input and its answers. */
export async function loadLinearBackend(name: LinearBackendName = 'glpk'): Promise<LinearBackend> {
  checkChoice('linear back-end', name, Object.keys(LOADERS));
  const backend = loaded.get(name) ?? load(name);
  loaded.set(name, backend);
  return backend;
}

async function load(name: LinearBackendName): Promise<LinearBackend> {
  try {
    return guarded(name, await LOADERS[name]());
  } catch (error) {
    loaded.delete(name);
    throw new SymoptError(
      `the linear back-end "${name}" did not load: ${error instanceof Error ? error.message : String(error)}`,
      `Reinstall the dependencies, or in a browser serve ${BROWSER_FILES[name]} beside the bundle`,
    );
  }
}

/** A back-end that takes nothing on the engine's word that it can check. */
export function guarded(name: LinearBackendName, engine: Engine): LinearBackend {
  return { name, solve: (program, options = {}) => solve(engine, validated(program), options) };
}

function solve(engine: Engine, program: LinearProgram, options: LinearOptions): LinearResult {
  checkOptions(options);
  const crossed =
    findCrossed('variable', program.lower, program.upper) ?? findCrossed('row', program.rowLower, program.rowUpper);
  if (crossed) return crossed;
  const run = new EngineRun(engine, options.timeLimit ?? Infinity, options.shouldStop);
  if (!program.isInteger?.some(Boolean)) return { ...solveContinuous(run, program), iterations: run.iterations };
  return { ...solveMixed(run, program, options.gap ?? 0), iterations: run.iterations, nodes: run.nodes };
}

function findCrossed(kind: string, lower: Float64Array, upper: Float64Array): LinearResult | undefined {
  const index = lower.findIndex((bound, k) => bound > upper[k]);
  return index < 0 ? undefined : outcome('infeasible', `the bounds of ${kind} ${index} cross`);
}
