/** Expressions without parameters, taken apart into their terms. Variables go by their index in the model. */
import { additiveForms } from '../../../../ad/additive.js';
import { evaluate } from '../../../../ad/evaluate.js';
import { mul } from '../../../../ad/functions.js';
import type { Expr, Sym } from '../../../../ad/graph.js';
import { OPERATORS } from '../../../../ad/operators.js';
import { linearCombination } from '../../../../ad/sum.js';
import { fold, symbolsOf } from '../../../../ad/traverse.js';
import { spreadLogProducts } from './log-products.js';

export interface Term {
  readonly coefficient: number;
  readonly expr: Expr;
  /** Ascending. */
  readonly variables: readonly number[];
}

/** A coefficient times no, one or two variables. A square lists its variable twice. */
export interface Monomial {
  readonly coefficient: number;
  readonly variables: readonly number[];
}

/** A quadratic polynomial multiplied out, plus the terms that are no such polynomial. */
export interface Expansion {
  readonly monomials: readonly Monomial[];
  readonly others: readonly Term[];
}

export function isAffine({ monomials, others }: Expansion): boolean {
  return others.length === 0 && monomials.every(({ variables }) => variables.length < 2);
}

export function sumOfTerms(terms: readonly Term[]): Expr {
  return linearCombination(
    terms.map(({ coefficient }) => coefficient),
    terms.map(({ expr }) => expr),
  );
}

export class TermReader {
  private readonly indices: ReadonlyMap<Expr, number>;

  constructor(readonly symbols: readonly Sym[]) {
    this.indices = new Map(symbols.map((symbol, j) => [symbol, j]));
  }

  variablesOf(expr: Expr): number[] {
    return symbolsOf(expr)
      .flatMap((symbol) => this.indices.get(symbol) ?? [])
      .sort((a, b) => a - b);
  }

  /** The additive terms, the constant and linear ones included. */
  termsOf(expr: Expr): Term[] {
    const used = symbolsOf(expr);
    const [{ offset, linear, nonlinear }] = additiveForms([spreadLogProducts(expr)], used);
    return [
      this.termOf({ coefficient: evaluate(offset), variables: [] }),
      ...[...linear.map(({ coefficient, variable }) => ({ coefficient, term: used[variable] })), ...nonlinear].map(
        ({ coefficient, term }) => ({
          coefficient: evaluate(coefficient),
          expr: term,
          variables: this.variablesOf(term),
        }),
      ),
    ].filter(({ coefficient }) => coefficient !== 0);
  }

  termOf({ coefficient, variables }: Monomial): Term {
    return { coefficient, expr: mul(variables.map((j) => this.symbols[j])), variables: [...new Set(variables)] };
  }

  expand(expr: Expr): Expansion {
    const terms = this.termsOf(expr);
    const polynomials = fold<Monomial[] | undefined>(
      terms.map((term) => term.expr),
      (node, operands) => (operands.every((each) => each !== undefined) ? this.multiplyOut(node, operands) : undefined),
    );
    return {
      monomials: merged(terms.flatMap(({ coefficient }, k) => scaled(coefficient, polynomials[k] ?? []))),
      others: terms.filter((_, k) => !polynomials[k]),
    };
  }

  /** Undefined unless the node is a polynomial of degree 2 or less. */
  private multiplyOut(node: Expr, operands: Monomial[][]): Monomial[] | undefined {
    if (node.kind === 'constant') return [{ coefficient: node.value, variables: [] }];
    if (node.kind === 'symbol') return [{ coefficient: 1, variables: this.variablesOf(node) }];
    if (node.kind === 'sum') {
      const parts = operands.flatMap((operand, i) => scaled(node.coefficients[i], operand));
      return merged([{ coefficient: node.offset, variables: [] }, ...parts]);
    }
    const second = node.operands[1]?.kind === 'constant' ? node.operands[1].value : undefined;
    if (node.operator === OPERATORS.mul) return product(operands[0], operands[1]);
    if (node.operator === OPERATORS.pow && second === 2) return product(operands[0], operands[0]);
    return node.operator === OPERATORS.div && second ? scaled(1 / second, operands[0]) : undefined;
  }
}

function scaled(factor: number, monomials: readonly Monomial[]): Monomial[] {
  return monomials.map(({ coefficient, variables }) => ({ coefficient: factor * coefficient, variables }));
}

function product(left: readonly Monomial[], right: readonly Monomial[]): Monomial[] | undefined {
  const degree = (monomials: readonly Monomial[]): number =>
    monomials.reduce((most, { variables }) => Math.max(most, variables.length), 0);
  if (degree(left) + degree(right) > 2) return undefined;
  const times = (a: Monomial, b: Monomial): Monomial => ({
    coefficient: a.coefficient * b.coefficient,
    variables: [...a.variables, ...b.variables].sort((i, j) => i - j),
  });
  return merged(left.flatMap((a) => right.map((b) => times(a, b))));
}

function merged(monomials: readonly Monomial[]): Monomial[] {
  const byVariables = new Map<string, Monomial>();
  for (const { coefficient, variables } of monomials) {
    const key = variables.join();
    byVariables.set(key, { coefficient: coefficient + (byVariables.get(key)?.coefficient ?? 0), variables });
  }
  return [...byVariables.values()].filter(({ coefficient }) => coefficient !== 0);
}
