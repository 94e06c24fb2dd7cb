/** A column's flows under constant molar overflow, per mole of feed. They start the estimate of its profile. */
import { inSi, type ColumnCase, type Specification } from '../../../formulations/process/cases.js';
import { totalMoles } from '../../../formulations/thermo/mixture.js';

export interface FeedSummary {
  readonly stage: number;
  /** Its part of all feeds. */
  readonly share: number;
  readonly z: readonly number[];
  /** The part that joins the vapor: below 0 for a cold liquid, and above 1 for a hot vapor. */
  readonly vaporized: number;
  /** J/mol */
  readonly enthalpy: number;
}

export interface FeedFacts {
  readonly feeds: readonly FeedSummary[];
  /** mol/s */
  readonly totalFlow: number;
  /** The composition of all feeds together. */
  readonly z: readonly number[];
  /** The components, the most volatile first. */
  readonly order: readonly number[];
  /** J/mol, typical of the column. */
  readonly latentHeat: number;
}

export interface TopFlows {
  readonly reflux: number;
  readonly distillate: number;
}

/** a reflux + b distillate = c */
type Line = readonly [a: number, b: number, c: number];

/** A purity says little about the reflux, so the estimate assumes this ratio. */
const USUAL_REFLUX_RATIO = 3;
const LEAST_PRODUCT = 1e-6;
/** Per mole of feed: more than constant molar overflow is usually off by. */
const CLEARLY = 0.05;

/** Where the two specifications meet. The flows may be impossible ones. */
export function topFlows(column: ColumnCase, facts: FeedFacts, openRatio = USUAL_REFLUX_RATIO): TopFlows {
  const [first, second] = column.specifications.map((specification) => lineOf(column, facts, specification));
  const usual: Line = [1, -openRatio, 0];
  const even: Line = [0, 1, 1 / 2];
  return (
    meet(first, second) ??
    meet(bothPurities(column, facts) ?? first, usual) ??
    meet(first, even) ?? { reflux: 1, distillate: 1 / 2 }
  );
}

/** The nearest flows that leave both products, and at least `least` of vapor and liquid on every stage. */
export function possibleFlows({ reflux, distillate }: TopFlows, facts: FeedFacts, least: number): TopFlows {
  const product = Math.min(1 - LEAST_PRODUCT, Math.max(LEAST_PRODUCT, distillate));
  const vapor = totalMoles(facts.feeds.map(({ share, vaporized }) => share * Math.max(0, vaporized)));
  return { distillate: product, reflux: Math.max(reflux, least, vapor - product + least) };
}

/** What rules the specifications out under constant molar overflow, by a margin. */
export function impossibilityOf(column: ColumnCase, facts: FeedFacts): string | undefined {
  const { reflux, distillate } = topFlows(column, facts);
  if (distillate > 1 + CLEARLY) return 'they take more distillate than there is feed';
  if (distillate < -CLEARLY) return 'they leave no distillate';
  if (column.specifications.some(({ component }) => component !== undefined)) return undefined;
  if (reflux < -CLEARLY) return 'too little vapor rises to make that much distillate';
  const boilup = reflux + distillate - vaporFed(facts);
  return boilup < -CLEARLY ? 'the feeds bring more vapor than the reflux and the distillate take' : undefined;
}

function vaporFed({ feeds }: FeedFacts): number {
  return totalMoles(feeds.map(({ share, vaporized }) => share * vaporized));
}

function meet([a, b, c]: Line, [d, e, f]: Line): TopFlows | undefined {
  const determinant = a * e - b * d;
  return determinant === 0
    ? undefined
    : { reflux: (c * e - b * f) / determinant, distillate: (a * f - c * d) / determinant };
}

function lineOf(column: ColumnCase, facts: FeedFacts, specification: Specification): Line {
  const value = inSi(specification);
  const perFeed = value / facts.totalFlow;
  const lines: Record<Specification['kind'], () => Line> = {
    refluxRatio: () => [1, -value, 0],
    boilupRatio: () => [1, 1 + value, vaporFed(facts) + value],
    distillate: () => [0, 1, perFeed],
    bottoms: () => [0, 1, 1 - perFeed],
    distillateToFeed: () => [0, 1, value],
    bottomsToFeed: () => [0, 1, 1 - value],
    reboilerDuty: () => [1, 1, vaporFed(facts) + perFeed / facts.latentHeat],
    condenserDuty: () => [1, column.condenser === 'total' ? 1 : 0, perFeed / facts.latentHeat],
    distillatePurity: () => [0, 1, sharpDistillates(facts, specification)[0]],
    bottomsPurity: () => [0, 1, sharpDistillates(facts, specification)[0]],
  };
  return lines[specification.kind]();
}

/** The feed of the components that a sharp split puts into the product before that of the purity. */
function fedBefore({ z, order }: FeedFacts, { kind, component = 0 }: Specification): number {
  const taken = kind === 'distillatePurity' ? order : order.toReversed();
  return totalMoles(taken.slice(0, taken.indexOf(component)).map((i) => z[i]));
}

/** A sharp split meets a purity with all of its component in the product, or with a part. The likelier comes first. */
function sharpDistillates(facts: FeedFacts, purity: Specification): number[] {
  const { kind, component = 0, value } = purity;
  const [withAll, withPart] = [facts.z[component] / value, fedBefore(facts, purity) / (1 - value)];
  const sizes = value > facts.z[component] ? [withAll, withPart] : [withPart, withAll];
  return sizes.map((size) => Math.min(0.99, Math.max(0.01, kind === 'distillatePurity' ? size : 1 - size)));
}

/** How far a sharp split with this distillate is from the purity. */
function sharpMiss(facts: FeedFacts, purity: Specification, distillate: number): number {
  const { kind, component = 0, value } = purity;
  const size = kind === 'distillatePurity' ? distillate : 1 - distillate;
  return Math.abs(Math.min(facts.z[component], Math.max(0, size - fedBefore(facts, purity))) / size - value);
}

/** Two purities of one component, or of a binary, fix the distillate by the lever rule. Others take the best sharp split. */
function bothPurities({ specifications: [top, bottom] }: ColumnCase, facts: FeedFacts): Line | undefined {
  if (top.component === undefined || bottom.component === undefined) return undefined;
  if (top.component !== bottom.component && facts.z.length > 2) {
    const miss = (distillate: number): number =>
      sharpMiss(facts, top, distillate) + sharpMiss(facts, bottom, distillate);
    const candidates = [top, bottom].flatMap((purity) => sharpDistillates(facts, purity));
    return [0, 1, candidates.reduce((best, each) => (miss(each) < miss(best) ? each : best))];
  }
  const below = top.component === bottom.component ? bottom.value : 1 - bottom.value;
  return top.value === below ? undefined : [0, 1, (facts.z[top.component] - below) / (top.value - below)];
}
