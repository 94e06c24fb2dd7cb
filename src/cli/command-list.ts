import type { Command } from 'commander';

interface CommandEntry {
  readonly summary: string;
  readonly examples: readonly string[];
  /** Only the command that is run gets loaded. Its `configure` adds arguments, flags and the action. */
  readonly load: () => Promise<{ configure(command: Command): void }>;
}

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  compare: {
    summary: 'solve one model or mixture by every method, side by side',
    examples: ['compare mass-balance.yaml', 'compare eight-process.yaml --formulation big-m,hull --json'],
    load: () => import('./commands/compare.js'),
  },
  solve: {
    summary: 'solve a model',
    examples: ['solve eight-process.yaml', 'solve friction.yaml --formulation complementarity --set f=0.05'],
    load: () => import('./commands/solve.js'),
  },
  structure: {
    summary: 'degrees of freedom, blocks, and the variables that may be fixed',
    examples: ['structure structure-3-3.yaml'],
    load: () => import('./commands/structure.js'),
  },
  convert: {
    summary: 'write a model or its reformulation as a model file, LP, .nl or LaTeX',
    examples: ['convert jobshop-small.yaml --formulation hull --to lp', 'convert friction.yaml -o friction.tex'],
    load: () => import('./commands/convert.js'),
  },
  certify: {
    summary: 'find the phases of a mixture, and prove that their Gibbs energy is the least',
    examples: [
      'certify toluene-water.yaml --certificate proof.json',
      'certify toluene-water.yaml --composition 0.9,0.1',
    ],
    load: () => import('./commands/certify.js'),
  },
  verify: {
    summary: 'check a certificate, with no search',
    examples: ['certify toluene-water.yaml --certificate proof.json', 'verify proof.json --mixture toluene-water.yaml'],
    load: () => import('./commands/verify.js'),
  },
  diagram: {
    summary: 'draw a certified binary or ternary phase diagram',
    examples: [
      'diagram propanol-butanol-water.yaml --svg diagram.svg',
      'diagram ethyl-acetate-water.yaml --svg txy.svg --csv txy.csv',
    ],
    load: () => import('./commands/diagram.js'),
  },
  sensitivity: {
    summary: 'derivatives of a solution with respect to the parameters',
    examples: ['sensitivity projection.yaml --predict alpha1=6.1 --check'],
    load: () => import('./commands/sensitivity.js'),
  },
  derive: {
    summary: 'exact gradient, Jacobian and Hessian of an expression or a model',
    examples: ['derive -e "x^2 * log(y)" --at x=3,y=2'],
    load: () => import('./commands/derive.js'),
  },
  sweep: {
    summary: 'solve or certify over a range or grid of parameters',
    examples: ['sweep friction.yaml --vary f=0.01:0.06:11'],
    load: () => import('./commands/sweep.js'),
  },
  flash: {
    summary: 'an isothermal flash whose phases may vanish',
    examples: ['flash flash-butenes.yaml', 'flash flash-retrograde.yaml --set temperature=400 --csv split.csv'],
    load: () => import('./commands/flash.js'),
  },
  column: {
    summary: 'a distillation column whose trays may run dry',
    examples: ['column column-low-reflux.yaml --set refluxRatio=0.001', 'column column-solvents.yaml --json'],
    load: () => import('./commands/column.js'),
  },
  examples: {
    summary: 'list the bundled cases, or copy some into a folder',
    examples: ['examples', 'examples mass-balance eight-process'],
    load: () => import('./commands/examples.js'),
  },
};
