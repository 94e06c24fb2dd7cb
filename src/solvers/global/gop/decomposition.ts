/** A biconvex model, with its rows sorted by how they join x and y. */
import { gradient } from '../../../../ad/differentiate.js';
import type { Expr } from '../../../../ad/graph.js';
import type { BoxedModel, Row } from '../boxes/boxed-model.js';
import { Convexity } from '../boxes/convexity.js';
import { sumOfTerms, type Monomial, type Term } from '../boxes/terms.js';
import { eliminate, type Elimination } from './elimination.js';
import type { Partition } from './partition.js';

/** A row of the primal problem. */
export interface PrimalRow {
  readonly body: Expr;
  readonly isEquation: boolean;
  /** The terms coefficient * x * y, each with its x first. */
  readonly products: readonly Monomial[];
  /** The derivatives by y of the other terms that join x and y. */
  readonly slopes: readonly { readonly variable: number; readonly expr: Expr }[];
}

export interface Decomposition extends Partition, Elimination {
  /** The constraints that hold an x, and last the objective without `yObjective`. */
  readonly primalRows: readonly PrimalRow[];
  /** The terms of the objective and the constraints in y alone. They go to the relaxed dual as they are. */
  readonly yObjective: Expr;
  readonly yRows: readonly Row[];
  /** The rows, perhaps the objective among them, that are not linear in x. */
  readonly curvedInX: readonly Row[];
}

/** Tests whether a term holds a variable of one side. */
function holds({ isY }: Partition, side: 'x' | 'y'): (term: Monomial) => boolean {
  return ({ variables }) => variables.some((j) => isY[j] === (side === 'y'));
}

export function decompose(model: BoxedModel, partition: Partition): Decomposition {
  const { objective, constraints } = model;
  const convexity = new Convexity(model);
  const [holdsX, holdsY] = [holds(partition, 'x'), holds(partition, 'y')];
  const split = (row: Row): SplitRow => splitRow(row, model, partition, convexity);
  const isPrimal = ({ monomials, others }: Row): boolean => monomials.some(holdsX) || others.some(holdsX);
  const { own, rest, coupling } = split(objective);
  const primalRows = [
    ...constraints.filter(isPrimal).map((row) => ({ body: row.body, ...split(row).coupling })),
    { body: sumOfTerms(rest), ...coupling },
  ];
  const yRows = constraints.filter((row) => !isPrimal(row));
  const inProducts = primalRows.flatMap(({ products }) => products.map(({ variables }) => variables[1]));
  const inOthers = primalRows.flatMap(({ slopes }) => slopes.map(({ variable }) => variable));
  const equations = yRows.filter(({ isEquation }) => isEquation).map(({ monomials }) => monomials);
  const elimination = eliminate(equations, partition.isY.length, new Set(inProducts), new Set(inOthers));
  const curvedInX = [objective, ...constraints].filter(
    ({ monomials, others }) =>
      others.some(holdsX) || monomials.some((each) => each.variables.length === 2 && !holdsY(each)),
  );
  return { ...partition, ...elimination, primalRows, yObjective: sumOfTerms(own), yRows, curvedInX };
}

interface SplitRow {
  /** The terms in y alone, if they are convex without the others. */
  readonly own: readonly Term[];
  readonly rest: readonly Term[];
  readonly coupling: Omit<PrimalRow, 'body'>;
}

function splitRow(row: Row, { reader }: BoxedModel, partition: Partition, convexity: Convexity): SplitRow {
  const { isY } = partition;
  const [holdsX, holdsY] = [holds(partition, 'x'), holds(partition, 'y')];
  const isJoint = (term: Monomial): boolean => holdsX(term) && holdsY(term);
  const terms = [...row.monomials.map((monomial) => reader.termOf(monomial)), ...row.others];
  const inY = terms.filter((term) => holdsY(term) && !holdsX(term));
  const joint = row.others.filter(isJoint);
  // Terms in y may owe their convexity to the joint ones, as in (x^2 - 1) y^2 with x >= 1.
  const standsAlone = joint.length === 0 || convexity.isConvex(inY);
  const curved = sumOfTerms(standsAlone ? joint : [...joint, ...inY]);
  const variables = reader.variablesOf(curved).filter((j) => isY[j]);
  const symbols = variables.map((j) => reader.symbols[j]);
  const slopes = gradient(curved, symbols).map((expr, k) => ({ variable: variables[k], expr }));
  const products = row.monomials
    .filter(isJoint)
    .map(({ coefficient, variables: [i, j] }) => ({ coefficient, variables: isY[i] ? [j, i] : [i, j] }));
  const own = standsAlone ? inY : [];
  const rest = terms.filter((term) => !own.includes(term));
  return { own, rest, coupling: { isEquation: row.isEquation, products, slopes } };
}
