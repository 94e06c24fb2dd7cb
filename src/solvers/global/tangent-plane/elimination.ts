import { DECIMAL_PLACES } from '../../../verify/balances.js';
import { IntegerTableau, quotient } from './integer-tableau.js';

/** 1 as an exact decimal. */
export const ONE = 10n ** BigInt(DECIMAL_PLACES);

/**
 * The balances solved for some key components: n[keys[r]] + sum over the others of coefficients[r][i] n[i] = totals[r].
 * Worked out exactly and then rounded, so a trace is not lost beside a major component of the same elements.
 */
export interface SolvedBalances {
  readonly keys: readonly number[];
  readonly coefficients: readonly (readonly number[])[];
  readonly totals: readonly number[];
  /** Per key: the exact coefficients, the row of the basis inverse, and the total; all times `divisor`. */
  readonly exactRows: readonly (readonly bigint[])[];
  readonly divisor: bigint;
}

/** The tableau [A | I | A feed] after some pivots. Each next step is worked out once and kept. */
export class Elimination {
  private readonly next = new Map<number, Elimination>();
  /** Per component: the row, not yet used, with its largest entry, and the size of that entry. */
  private readonly pivots: readonly { readonly row: number; readonly size: number }[];
  private result?: SolvedBalances;

  constructor(
    private readonly tableau: IntegerTableau,
    private readonly componentCount: number,
    private readonly steps: readonly { readonly key: number; readonly row: number }[] = [],
  ) {
    const unused = [...tableau.rows.keys()].filter((row) => steps.every((step) => step.row !== row));
    this.pivots = Array.from({ length: componentCount }, (_, i) =>
      unused
        .map((row) => ({ row, size: Math.abs(quotient(tableau.rows[row][i], tableau.divisor)) }))
        .reduce((best, pivot) => (pivot.size > best.size ? pivot : best), { row: -1, size: 0 }),
    );
  }

  /** The component with the largest amount times pivot, or -1 when all the others depend on the keys. */
  bestKey(amounts: readonly number[]): number {
    const { pivots } = this;
    let best = -1;
    for (const [i, { size }] of pivots.entries()) {
      if (size > 0 && (best < 0 || amounts[i] * size > amounts[best] * pivots[best].size)) best = i;
    }
    return best;
  }

  after(key: number): Elimination {
    let next = this.next.get(key);
    if (!next) {
      const { row } = this.pivots[key];
      const tableau = new IntegerTableau(this.tableau.rows, this.tableau.divisor);
      tableau.pivot(row, key);
      next = new Elimination(tableau, this.componentCount, [...this.steps, { key, row }]);
      this.next.set(key, next);
    }
    return next;
  }

  get solved(): SolvedBalances {
    if (this.result) return this.result;
    const { rows, divisor } = this.tableau;
    const exactRows = this.steps.map(({ row }) => rows[row]);
    return (this.result = {
      keys: this.steps.map(({ key }) => key),
      coefficients: exactRows.map((row) => row.slice(0, this.componentCount).map((entry) => quotient(entry, divisor))),
      totals: exactRows.map((row) => quotient(row[row.length - 1], divisor * ONE)),
      exactRows,
      divisor,
    });
  }
}
