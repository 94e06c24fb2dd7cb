/**
 * `npm run bench:peers [-- CLASS|PROBLEM...]` runs Ipopt, ASL or Bonmin and then symopt on each public .nl problem.
 * The problems are in ../shared/cases/nl, or in the folder named by NL_CASES, with an expected.json.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { geometricMean, printTable, printTargets, type Target } from '../measure.js';
import { buildDrivers, type DerivativeRun, PACKAGES, type Run, runDriver, type SymoptRun } from './drivers.js';

interface Problem {
  readonly name: string;
  readonly path: string;
  readonly class: string;
  readonly sense: 'min' | 'max' | 'none';
  readonly objective: number | null;
}

interface Trial {
  readonly problem: Problem;
  readonly peer: Run;
  readonly own: SymoptRun;
}

const FOLDER = process.env.NL_CASES ?? fileURLToPath(new URL('../../../shared/cases/nl', import.meta.url));
/** Ipopt relaxes bounds by 1e-8, so its objectives are good to about this. */
const OBJECTIVE_TOLERANCE = 1e-6;

const count = <T>(list: readonly T[], test: (item: T) => boolean): number => list.filter(test).length;
const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const runSymopt = ({ path }: Problem): SymoptRun => runDriver('symopt', [path]);

/** How much worse than the reference a run's objective is, in units of the tolerance. */
function excess({ sense, objective }: Problem, run: Run): number {
  if (objective === null) return 0;
  return (
    ((sense === 'max' ? -1 : 1) * (run.objective - objective)) / Math.max(1, Math.abs(objective)) / OBJECTIVE_TOLERANCE
  );
}

function timeRatio(trials: readonly Trial[], kind: 'coldMs' | 'coldWallMs' | 'warmMs'): number {
  const both = trials.filter(({ own, peer }) => own.isVerified && peer.solved);
  return geometricMean(both.map(({ own, peer }) => own[kind] / peer[kind]));
}

/** Prints a row for each trial, and returns the targets that every class has. */
function report(label: string, peerName: string, trials: readonly Trial[]): Target[] {
  const header = ['problem', 'status', 'objective', 'iterations', 'peer', 'peer ms', 'warm', 'cold', 'cold wall', 'MB'];
  const rows = trials.map(({ problem, own, peer }) => [
    problem.name,
    own.solved && !own.isVerified ? `${own.status}, FAILS THE CHECK` : own.status,
    excess(problem, own) > 1 ? 'worse' : excess(problem, own) < -1 ? 'better' : 'same',
    own.iterations,
    peer.solved ? peer.iterations : 'failed',
    peer.warmMs,
    own.warmMs / peer.warmMs,
    own.coldMs / peer.coldMs,
    own.coldWallMs / peer.coldWallMs,
    Math.round(own.megabytes),
  ]);
  printTable(
    `${label}: ${peerName} solves ${count(trials, ({ peer }) => peer.solved)} of ${trials.length}`,
    header,
    rows,
  );
  const [warm, cold, wall] = (['warmMs', 'coldMs', 'coldWallMs'] as const).map((kind) =>
    timeRatio(trials, kind).toPrecision(2),
  );
  console.log(`Time over ${peerName}'s where both solve: ${warm} warm, ${cold} cold, ${wall} cold by the wall clock`);
  return [
    [`${label}: false claims`, count(trials, ({ own }) => own.solved && !own.isVerified), '<=', 0],
    [`${label}: peak MB`, Math.round(Math.max(...trials.map(({ own }) => own.megabytes))), '<=', 500],
  ];
}

/** `mayFail` problems may go unsolved, and `mayLose` may end above the reference. */
function nlpTargets(label: string, trials: readonly Trial[], mayFail: number, mayLose: number): Target[] {
  const solved = trials.filter(({ own }) => own.isVerified);
  const both = solved.filter(({ peer }) => peer.solved);
  const iterations = median(both.map(({ own }) => own.iterations)) / median(both.map(({ peer }) => peer.iterations));
  return [
    [`${label}: verified first-order points`, solved.length, '>=', trials.length - mayFail],
    [
      `${label}: objective no worse`,
      count(solved, ({ problem, own }) => excess(problem, own) <= 1),
      '>=',
      trials.length - mayLose,
    ],
    [`${label}: median iterations / Ipopt's`, iterations, '<=', 1.2],
    ...report(label, 'Ipopt', trials),
  ];
}

function againstIpopt(problem: Problem): Trial {
  return { problem, peer: runDriver('ipopt', [problem.path]), own: runSymopt(problem) };
}

/** Bonmin is given the better of its two algorithms on each problem. */
function againstBonmin(problem: Problem): Trial {
  const runs = ['B-BB', 'B-OA'].map((algorithm) => runDriver<Run>('bonmin', [problem.path, algorithm]));
  const [peer] = runs.sort((a, b) => Number(b.solved) - Number(a.solved) || a.coldMs - b.coldMs);
  return { problem, peer, own: runSymopt(problem) };
}

/** At symopt's solution. The sums of the Jacobian's and the Hessian's entries must agree with ASL's. */
function derivativeTargets(trials: readonly Trial[]): Target[] {
  const rows = trials.map(({ problem: { name, path }, own: { x } }) => {
    const asl = runDriver<DerivativeRun>('asl', [path], x.join(' '));
    const own = runDriver<DerivativeRun>('symopt', [path, 'derivatives'], x.join(' '));
    const differences = [1, 2].map((k) => Math.abs(own.sums[k] - asl.sums[k]) / Math.max(1, Math.abs(asl.sums[k])));
    return [name, 1000 * asl.milliseconds, own.milliseconds / asl.milliseconds, Math.max(...differences)] as const;
  });
  printTable('Values, Jacobian and Hessian, warm', ['problem', 'ASL µs', 'ratio', 'difference'], rows);
  return [
    ["mid-size: derivatives / ASL's", geometricMean(rows.map((row) => row[2])), '<=', 1],
    ['mid-size: difference from ASL', Math.max(...rows.map((row) => row[3])), '<=', 1e-8],
  ];
}

function isRight(problem: Problem, own: SymoptRun): boolean {
  return own.isVerified && Math.abs(excess(problem, own)) <= 1;
}

function complementarityTargets(label: string, problems: readonly Problem[]): Target[] {
  const runs = problems.map(runSymopt);
  const rows = runs.map((own, i) => [problems[i].name, own.status, own.objective, problems[i].objective, own.warmMs]);
  printTable(label, ['problem', 'status', 'objective', 'reference', 'warm ms'], rows);
  // The published values have five digits.
  const isNear = (own: SymoptRun, i: number): boolean => own.isVerified && Math.abs(excess(problems[i], own)) <= 100;
  return [[`${label}: right`, runs.filter(isNear).length, '>=', problems.length]];
}

const CLASSES: Record<string, (problems: readonly Problem[]) => Target[]> = {
  'nlp-small': (problems) => {
    const trials = problems.map(againstIpopt);
    return [
      ...nlpTargets('small', trials, 3, 7),
      ["small: warm time / Ipopt's", timeRatio(trials, 'warmMs'), '<=', 0.25],
    ];
  },
  'nlp-mid': (problems) => {
    const trials = problems.map(againstIpopt);
    return [
      ...nlpTargets('mid-size', trials, 0, 1),
      ["mid-size: warm time / Ipopt's", timeRatio(trials, 'warmMs'), '<=', 1],
      ["mid-size: cold time / Ipopt's", timeRatio(trials, 'coldMs'), '<=', 3],
      ["mid-size: cold wall time / Ipopt's", timeRatio(trials, 'coldWallMs'), '<=', 3],
      ...derivativeTargets(trials.filter(({ own }) => own.solved)),
    ];
  },
  'minlp-convex': (problems) => {
    const trials = problems.map(againstBonmin);
    return [
      ['convex MINLP: right', count(trials, ({ problem, own }) => isRight(problem, own)), '>=', trials.length],
      ...report('convex MINLP', 'Bonmin', trials),
      ["convex MINLP: warm time / Bonmin's", timeRatio(trials, 'warmMs'), '<=', 2],
    ];
  },
  mpec: (problems) => complementarityTargets('MPEC', problems),
  mcp: (problems) => complementarityTargets('MCP', problems),
};

async function main(wanted: readonly string[]): Promise<void> {
  const index = join(FOLDER, 'expected.json');
  if (!existsSync(index)) return console.log(`Skipped: there is no ${index}. Set NL_CASES to the problems' folder.`);
  const expected = JSON.parse(readFileSync(index, 'utf8')) as Record<string, Omit<Problem, 'name' | 'path'>>;
  const problems = Object.entries(expected)
    .map(([name, entry]) => ({ ...entry, name, path: join(FOLDER, `${name}.nl`) }))
    .filter(
      (each) =>
        each.class in CLASSES && (wanted.length === 0 || wanted.includes(each.name) || wanted.includes(each.class)),
    );
  const complaint =
    problems.length === 0
      ? `Nothing is named ${wanted.join(' or ')}. Name a problem, or one of ${Object.keys(CLASSES).join(', ')}.`
      : await buildDrivers().then((error) => error && `${error}\nOn Debian: apt-get install g++ ${PACKAGES.join(' ')}`);
  if (complaint) {
    process.exitCode = 2;
    return console.error(complaint);
  }
  console.log(`The peers come from the Debian packages ${PACKAGES.join(', ')}. Times are CPU time without reading.`);
  printTargets(
    Object.entries(CLASSES).flatMap(([name, compare]) => {
      const members = problems.filter((problem) => problem.class === name);
      return members.length > 0 ? compare(members) : [];
    }),
  );
}

await main(process.argv.slice(2));
