/** The functions whose zero a method seeks, each depending on one or two scaled rows of the system. */
import type { EquationSystem, Point } from './system.js';

export class Residuals {
  readonly values: number[] = [];
  /** Two for each residual: its rows (-1 for none), and its slopes in them. */
  readonly rows: number[] = [];
  readonly slopes: number[] = [];

  add(value: number, row: number, slope = 1, partner = -1, partnerSlope = 0): void {
    this.values.push(value);
    this.rows.push(row, partner);
    this.slopes.push(slope, partnerSlope);
  }
}

export function rowResiduals(system: EquationSystem, point: Point, rows: readonly number[]): Residuals {
  const [residuals, value] = [new Residuals(), system.scaled(point)];
  for (const row of rows) residuals.add(value(row), row);
  return residuals;
}

/** Each pair as min(a, b). */
export function minimumResiduals(system: EquationSystem, point: Point): Residuals {
  return rowResiduals(system, point, system.vanishingRows(point));
}

/** Each pair as a + b - sqrt(a^2 + b^2) (Fischer and Burmeister), whose square is smooth. */
export function fischerBurmeisterResiduals(system: EquationSystem, point: Point): Residuals {
  const residuals = rowResiduals(system, point, system.constraintRows(point));
  const value = system.scaled(point);
  for (const [first, second] of system.layout.pairs) {
    const [a, b] = [value(first), value(second)];
    const radius = Math.sqrt(a * a + b * b);
    // At the corner, the slopes are their limit along a = 0.
    if (radius === 0) residuals.add(0, first, 1, second, 0);
    else
      residuals.add(
        a + b > 0 ? (2 * a * b) / (a + b + radius) : a + b - radius,
        first,
        1 - a / radius,
        second,
        1 - b / radius,
      );
  }
  return residuals;
}
