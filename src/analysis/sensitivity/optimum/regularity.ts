/** Tests a polished solution for independent gradients, strict complementarity and second-order sufficiency. */
import { additiveForms } from '../../../../ad/additive.js';
import { symbolsOf } from '../../../../ad/traverse.js';
import { KktSystem, type Step } from '../kkt/kkt-system.js';
import { findRoot, type Root } from '../kkt/newton.js';
import { solveCleanly } from '../kkt/noise.js';
import { expressInWorkingSet, type PathStart } from '../kkt/path.js';
import { independentConditions } from '../kkt/row-echelon.js';
import type { Regularity } from '../result.js';
import { isSameSet, membersOf, randomVector } from '../vectors.js';

/**
 * `flat`: some variables are not determined, but they enter linearly, so the others have derivatives.
 * `singular`: the linearized conditions say nothing reliable. `negative`: L curves downward.
 */
type SecondOrder = 'holds' | 'flat' | 'singular' | 'negative';

/** The working set of its system is the equations and the strongly active inequalities, as far as independent. */
export interface Optimum extends PathStart {
  /** 1 for each condition that holds with equality. */
  readonly isTight: Uint8Array;
  /** Whether the working set may change as soon as a parameter moves. */
  readonly isDegenerate: boolean;
  /** Below these sizes a variable or a multiplier counts as 0. */
  readonly noise: Step;
  /** Tight and independent, but with no multiplier. */
  readonly weak: readonly number[];
  /** The conditions that take part in a dependence among the tight gradients. */
  readonly dependent: readonly number[];
  readonly secondOrder: SecondOrder;
  /** The variables of the directions in which the second-order condition fails. */
  readonly undetermined: readonly number[];
  /** The parameters, by their places, that multiply an undetermined variable. */
  readonly entangled: ReadonlySet<number>;
}

export function examine(root: Root): Optimum {
  const { program, at, working } = root.system;
  const { conditions } = program;
  const isTight = working.slice();
  const strong = working.slice();
  const loose: number[] = [];
  conditions.forEach(({ isEquality }, i) => {
    if (!isEquality && !(at.multipliers[i] > root.noise.dual[i])) strong[i] = 0;
    if (isEquality || at.residuals[i] >= -root.noise.residuals[i]) isTight[i] = 1;
    if (isTight[i] && !strong[i] && program.hasMovable(i)) loose.push(i);
  });
  const equations = loose.filter((i) => conditions[i].isEquality);
  const inequalities = loose.filter((i) => !conditions[i].isEquality);
  const spanning =
    loose.length > 0 ? independentConditions(program, at, [membersOf(strong), equations, inequalities]) : strong;
  for (const i of equations) strong[i] = spanning[i];

  const base = isSameSet(strong, working)
    ? root
    : findRoot(new KktSystem(program, strong, at), at, { mayAnchor: true });
  const { system } = base ?? root;
  const redundant = loose.filter((i) => !spanning[i]);
  return {
    system,
    multipliers: system.at.multipliers.map((u, i) => (strong[i] ? u : 0)),
    residuals: system.at.residuals.map((residual, i) => (isTight[i] ? 0 : residual)),
    isTight,
    isDegenerate: system.anchors.length > 0 || isTight.some((tight, i) => tight > strong[i]),
    noise: root.noise,
    weak: inequalities.filter((i) => spanning[i]),
    dependent: redundant.length > 0 ? withPartners(new KktSystem(program, spanning, at), redundant) : [],
    ...secondOrderOf(base, isTight),
  };
}

/** The redundant conditions, and those of a spanning set that their gradients are made of. */
function withPartners(spanning: KktSystem, redundant: readonly number[]): number[] {
  const { program, at } = spanning;
  spanning.factor({ ...at, hessian: new Float64Array(at.hessian.length) }, 1);
  const weights = randomVector(redundant.length).map((draw, k) => draw / (program.gradientSize(at, redundant[k]) || 1));
  const partners = membersOf(expressInWorkingSet(spanning, redundant, weights) ?? []);
  return [...redundant, ...partners.filter((i) => program.hasMovable(i))].sort((a, b) => a - b);
}

function secondOrderOf(
  base: Root | undefined,
  isTight: Uint8Array,
): Pick<Optimum, 'secondOrder' | 'undetermined' | 'entangled'> {
  const entangled = new Set<number>();
  if (!base) return { secondOrder: 'singular', undetermined: [], entangled };
  const { system, singularDirection } = base;
  if (singularDirection) return { secondOrder: 'singular', undetermined: mainVariables(singularDirection), entangled };
  if (system.hasNegativeCurvature) return { secondOrder: 'negative', undetermined: [], entangled };
  const undetermined = flatVariables(system);
  if (undetermined.length === 0) return { secondOrder: 'holds', undetermined, entangled };

  const { program } = system;
  const rows = [program.objective, ...membersOf(isTight).map((i) => program.residualOf(program.conditions[i]))];
  const forms = additiveForms(
    rows,
    undetermined.map((j) => program.symbols[j]),
  );
  const factors = new Set(symbolsOf(forms.flatMap(({ linear }) => linear.map(({ coefficient }) => coefficient))));
  program.parameters.forEach(({ symbol }, k) => factors.has(symbol) && entangled.add(k));
  const isLinear =
    forms.every(({ nonlinear }) => nonlinear.length === 0) &&
    !program.symbols.some((symbol, j) => program.isMovable(j) && factors.has(symbol));
  return { secondOrder: isLinear ? 'flat' : 'singular', undetermined, entangled };
}

/** The variables that move in the null space. A pull on the anchors is answered by a null vector. */
export function flatVariables(system: KktSystem): number[] {
  if (system.anchors.length === 0) return [];
  const stationarity = new Float64Array(system.at.point.length);
  randomVector(system.anchors.length).forEach((pull, k) => (stationarity[system.anchors[k]] = pull));
  return membersOf(solveCleanly(system, { stationarity }).primal);
}

function mainVariables(direction: Float64Array): number[] {
  const largest = direction.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return membersOf(direction.map((entry) => Number(Math.abs(entry) > 1e-4 * largest)));
}

export function hasDerivatives({ secondOrder }: Optimum): boolean {
  return secondOrder === 'holds' || secondOrder === 'flat';
}

export function regularityOf({ dependent, weak, secondOrder }: Optimum): Regularity {
  return {
    independentGradients: dependent.length === 0,
    strictComplementarity: weak.length === 0,
    secondOrder: secondOrder === 'holds',
  };
}
