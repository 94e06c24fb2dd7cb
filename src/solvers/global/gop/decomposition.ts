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

export function decompose(model: BoxedModel, partition: Partition): Decomposition {
  const { objective, constraints, reader } = model;
  const { isY } = partition;
  const convexity = new Convexity(model);
  const holdsY = ({ variables }: Monomial): boolean => variables.some((j) => isY[j]);
  const holdsX = ({ variables }: Monomial): boolean => variables.some((j) => !isY[j]);

  const splitRow = (row: Row): { own: Term[]; rest: Term[]; coupling: Omit<PrimalRow, 'body'> } => {
    const terms = [...row.monomials.map((monomial) => reader.termOf(monomial)), ...row.others];
    const inY = terms.filter((term) => holdsY(term) && !holdsX(term));
    const joint = row.others.filter((term) => holdsX(term) && holdsY(term));
    // Terms in y may owe their convexity to the joint ones, as in (x^2 - 1) y^2 with x >= 1.
    const standsAlone = joint.length === 0 || convexity.isConvex(inY);
    const curved = sumOfTerms(standsAlone ? joint : [...joint, ...inY]);
    const variables = reader.variablesOf(curved).filter((j) => isY[j]);
    const derivatives = gradient(
      curved,
      variables.map((j) => reader.symbols[j]),
    );
    const products = row.monomials
      .filter((monomial) => holdsX(monomial) && holdsY(monomial))
      .map(({ coefficient, variables: [i, j] }) => ({ coefficient, variables: isY[i] ? [j, i] : [i, j] }));
    const slopes = variables.map((variable, k) => ({ variable, expr: derivatives[k] }));
    const own = standsAlone ? inY : [];
    return {
      own,
      rest: terms.filter((term) => !own.includes(term)),
      coupling: { isEquation: row.isEquation, products, slopes },
    };
  };

  const isPrimal = ({ monomials, others }: Row): boolean => monomials.some(holdsX) || others.some(holdsX);
  const { own, rest, coupling } = splitRow(objective);
  const primalRows = [
    ...constraints.filter(isPrimal).map((row) => ({ body: row.body, ...splitRow(row).coupling })),
    { body: sumOfTerms(rest), ...coupling },
  ];
  const yRows = constraints.filter((row) => !isPrimal(row));
  const inProducts = primalRows.flatMap(({ products }) => products.map(({ variables }) => variables[1]));
  const inOthers = primalRows.flatMap(({ slopes }) => slopes.map(({ variable }) => variable));
  const equations = yRows.filter(({ isEquation }) => isEquation).map(({ monomials }) => monomials);
  const elimination = eliminate(equations, isY.length, new Set(inProducts), new Set(inOthers));
  const curvedInX = [objective, ...constraints].filter(
    ({ monomials, others }) =>
      others.some(holdsX) || monomials.some((each) => each.variables.length === 2 && !holdsY(each)),
  );
  return { ...partition, ...elimination, primalRows, yObjective: sumOfTerms(own), yRows, curvedInX };
}
