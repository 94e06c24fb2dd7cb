/**
 * The Soave-Redlich-Kwong equation of state: Z^3 - Z^2 + (A - B - B^2) Z - A B = 0, with A = a P / (R T)^2 and
 * B = b P / (R T). The roots are written in closed form, so that no solver can end on the wrong one.
 */
import { atan2, cos, div, dot, ifelse, log, mul, pow, sqrt } from '../../ad/functions.js';
import type { Expr, Operand } from '../../ad/graph.js';
import { add, neg, scale, sub, sum } from '../../ad/sum.js';
import { constantOf, type Component } from './components.js';
import { GAS_CONSTANT, type PairMatrix, type PhaseKind } from './mixture.js';

const OMEGA_A = 0.42747;
const OMEGA_B = 0.08664;

/** B / Z and A / B of a pure fluid at its critical point, where Z = 1/3. */
export const CRITICAL = { packing: 3 * OMEGA_B, attraction: OMEGA_A / OMEGA_B };

export interface SrkPhase {
  readonly logFugacityCoefficients: readonly Expr[];
  /** The enthalpy less that of the ideal gas, in J/mol. */
  readonly departure: Expr;
  readonly Z: Expr;
  /** B / Z = b / v, the part of the volume that the molecules fill. Of two phases, the liquid has more. */
  readonly packing: Expr;
  /** A / B, which falls as the temperature rises. */
  readonly attraction: Expr;
}

/** Kay's rule: the critical temperatures or pressures, weighted by mole fraction. */
export function pseudoCritical(components: readonly Component[], key: 'Tc' | 'Pc', z: readonly number[]): number {
  return components.reduce((total, component, i) => total + z[i] * constantOf(component, key, 'SRK'), 0);
}

/** With Z = t + 1/3 the cubic is t^3 + p t + q = 0: by Cardano's formula for one real root, and Viete's for three. */
function largestRoot(linear: Expr, product: Expr): Expr {
  const thirdP = scale(1 / 3, sub(linear, 1 / 3));
  const halfQ = scale(1 / 2, sum(scale(1 / 3, linear), neg(product), -2 / 27));
  const discriminant = add(pow(halfQ, 2), pow(thirdP, 3));
  // Of Cardano's two cube roots, the one whose terms do not cancel.
  const root = sqrt(discriminant);
  const u = ifelse(halfQ, neg(pow(add(root, halfQ), 1 / 3)), pow(sub(root, halfQ), 1 / 3));
  const angle = atan2(sqrt(neg(discriminant)), neg(halfQ));
  const ofThree = mul(2, sqrt(neg(thirdP)), cos(scale(1 / 3, angle)));
  return add(1 / 3, ifelse(discriminant, sub(u, div(thirdP, u)), ofThree));
}

/** The largest root for a vapor, and the smallest one above B for a liquid. Where there is one, both take it. */
export function compressibility(kind: PhaseKind, A: Operand, B: Operand): Expr {
  const linear = sum(A, neg(B), neg(pow(B, 2)));
  const largest = largestRoot(linear, mul(A, B));
  if (kind === 'vapor') return largest;
  // The other two follow from their product and sum, which keeps their digits at low pressure.
  const product = div(mul(A, B), largest);
  const total = div(sub(linear, product), largest);
  const discriminant = sub(pow(total, 2), scale(4, product));
  const smallest = div(scale(2, product), add(total, sqrt(discriminant)));
  return ifelse(discriminant, ifelse(sub(total, scale(2, B)), smallest, largest), largest);
}

/** sqrt(a) / R of a pure component with its slope in T, and b / R. */
function pureTerms(component: Component, T: Operand): { rootA: Expr; slope: Expr; b: number } {
  const [Tc, Pc, omega] = (['Tc', 'Pc', 'omega'] as const).map((key) => constantOf(component, key, 'SRK'));
  const m = 0.48 + 1.574 * omega - 0.176 * omega ** 2;
  const critical = Math.sqrt(OMEGA_A / Pc) * Tc;
  const fall = (critical * m) / Math.sqrt(Tc);
  return {
    rootA: sub(critical * (1 + m), scale(fall, sqrt(T))),
    slope: div(-fall / 2, sqrt(T)),
    b: (OMEGA_B * Tc) / Pc,
  };
}

/** One phase at T in K and P in Pa, with the mixing rule a = sum_ij x_i x_j (1 - k_ij) sqrt(a_i a_j). */
export function srkPhase(
  components: readonly Component[],
  k: PairMatrix,
  kind: PhaseKind,
  [T, P]: readonly [Operand, Operand],
  amounts: readonly Operand[],
): SrkPhase {
  const x = amounts.map((amount) => div(amount, sum(amounts)));
  const pure = components.map((component) => pureTerms(component, T));
  const weighted = pure.map(({ rootA }, j) => mul(x[j], rootA));
  const partners = k.map((row) =>
    dot(
      row.map((kij) => 1 - kij),
      weighted,
    ),
  );
  const a = dot(weighted, partners);
  const b = dot(
    pure.map((each) => each.b),
    x,
  );
  const B = div(mul(b, P), T);
  const attraction = div(a, mul(b, T));
  const Z = compressibility(kind, mul(attraction, B), B);
  const packing = div(B, Z);
  const cohesion = mul(attraction, log(add(1, packing)));
  const logFugacityCoefficients = pure.map((own, i) => {
    const size = div(own.b, b);
    const share = div(scale(2, mul(own.rootA, partners[i])), a);
    return sum(mul(size, sub(Z, 1)), neg(log(sub(Z, B))), neg(mul(cohesion, sub(share, size))));
  });
  const slopeOfA = scale(
    2,
    dot(
      pure.map(({ slope }, i) => mul(x[i], slope)),
      partners,
    ),
  );
  const reduced = sum(Z, -1, mul(cohesion, sub(div(mul(T, slopeOfA), a), 1)));
  return { logFugacityCoefficients, departure: mul(GAS_CONSTANT['J/mol'], T, reduced), Z, packing, attraction };
}
