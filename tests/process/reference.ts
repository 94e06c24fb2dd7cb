/** The property models once more in plain arithmetic, so that results are checked without the expression graph. */
import { findComponent, UNIQUAC_PAIRS } from '../../formulations/thermo/components.js';

export const R = 8.31446261815324;

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
const weighted = (x, term) => total(x.map((xi, i) => xi * term(i)));

export function vaporPressure(name, T) {
  const { A, B, C } = findComponent(name).antoine;
  return 10 ** (A - B / (T + C));
}

export function enthalpy(names, kind, T, x) {
  return weighted(x, (i) => {
    const { cpIdealGas, Tc, Tb, HvapTb } = findComponent(names[i]);
    const gas = R * total(cpIdealGas.a.map((a, k) => (a * (T ** (k + 1) - 298.15 ** (k + 1))) / (k + 1)));
    return kind === 'vapor' || T >= Tc ? gas : gas - HvapTb * ((Tc - T) / (Tc - Tb)) ** 0.38;
  });
}

function nrtl(tau, G, x) {
  const below = x.map((_, j) => weighted(x, (k) => G[k][j]));
  const mean = x.map((_, j) => weighted(x, (k) => tau[k][j] * G[k][j]) / below[j]);
  return x.map((_, i) => mean[i] + weighted(x, (j) => (G[i][j] / below[j]) * (tau[i][j] - mean[j])));
}

function uniquac(shapes, tau, x) {
  const [volume, area] = ['r', 'q'].map((key) => weighted(x, (i) => shapes[i][key]));
  const theta = x.map((xi, i) => (xi * shapes[i].q) / area);
  const sums = x.map((_, j) => weighted(theta, (k) => tau[k][j]));
  return shapes.map(({ r, q }, i) => {
    const [v, ratio] = [r / volume, (r * area) / (q * volume)];
    const combinatorial = 1 - v + Math.log(v) - 5 * q * (1 - ratio + Math.log(ratio));
    return combinatorial + q * (1 - Math.log(sums[i]) - weighted(theta, (j) => tau[i][j] / sums[j]));
  });
}

/** Newton's method, from the side on which it comes to the outer root first. */
function srkRoot(kind, A, B) {
  const linear = A - B - B * B;
  const cubic = (Z) => ((Z - 1) * Z + linear) * Z - A * B;
  const spread = Math.sqrt(1 - 3 * linear);
  const [peak, trough] = [(1 - spread) / 3, (1 + spread) / 3];
  const hasSmall = spread > 0 ? peak > B && cubic(peak) > 0 : cubic(1 / 3) > 0;
  const hasLarge = spread > 0 ? cubic(trough) < 0 : !hasSmall;
  let Z = hasSmall && (kind === 'liquid' || !hasLarge) ? B : 1 + B;
  for (let count = 0, step = 1; count < 200 && Math.abs(step) > 1e-15 * Z; count++)
    Z -= step = cubic(Z) / ((3 * Z - 2) * Z + linear);
  return Z;
}

function srk(constants, k, kind, T, P, x) {
  const rootA = constants.map(({ Tc, Pc, omega }) => {
    const m = 0.48 + 1.574 * omega - 0.176 * omega ** 2;
    return Math.sqrt((0.42747 * P) / Pc) * (Tc / T) * (1 + m * (1 - Math.sqrt(T / Tc)));
  });
  const b = constants.map(({ Tc, Pc }) => (0.08664 * P * Tc) / (Pc * T));
  const partners = x.map((_, i) => weighted(x, (j) => rootA[i] * rootA[j] * (1 - k[i][j])));
  const [A, B] = [weighted(x, (i) => partners[i]), weighted(x, (i) => b[i])];
  const Z = srkRoot(kind, A, B);
  return b.map(
    (bi, i) => (bi / B) * (Z - 1) - Math.log(Z - B) - ((2 * partners[i] - (A * bi) / B) / B) * Math.log1p(B / Z),
  );
}

/** ln phi and the molar enthalpy for the `components` and `properties` of a file, with shipped components only. */
export function referenceFluid({
  components,
  properties: { model, pairs = model === 'uniquac' ? UNIQUAC_PAIRS : [] },
}) {
  const constants = components.map(findComponent);
  const matrix = (entry) =>
    components.map((first) =>
      components.map((second) => {
        const pair = pairs.find(({ between }) => first !== second && [first, second].every((n) => between.includes(n)));
        return pair ? entry(pair, pair.between.indexOf(first)) : 0;
      }),
    );
  const [a, b] = [
    matrix((pair, side) => (pair.tau ?? pair.a)?.[side] ?? 0),
    matrix((pair, side) => pair.b?.[side] ?? 0),
  ];
  const [alpha, k] = [matrix((pair) => pair.alpha), matrix((pair) => pair.k)];
  const at = (T, f) => a.map((row, i) => row.map((aij, j) => f(aij + b[i][j] / T, alpha[i][j])));
  const logGamma = {
    raoult: (_, x) => x.map(() => 0),
    nrtl: (T, x) =>
      nrtl(
        at(T, Number),
        at(T, (tau, randomness) => Math.exp(-randomness * tau)),
        x,
      ),
    uniquac: (T, x) =>
      uniquac(
        constants.map((each) => each.uniquac),
        at(T, Math.exp),
        x,
      ),
  }[model];
  const logPhi = (kind, T, P, x) => {
    if (model === 'srk') return srk(constants, k, kind, T, P, x);
    if (kind === 'vapor') return x.map(() => 0);
    return logGamma(T, x).map((value, i) => value + Math.log(vaporPressure(components[i], T) / P));
  };
  const departure = (kind, T, P, x) => {
    const [hot, cold] = [1e-4, -1e-4].map((step) => logPhi(kind, T + step, P, x));
    return (-R * T * T * weighted(x, (i) => hot[i] - cold[i])) / 2e-4;
  };
  return {
    logPhi,
    /** K x P / Pp, which is y at equilibrium. */
    vaporOver({ temperature: T, pressure: P, pseudoPressure }, x, y) {
      const [liquid, vapor] = [logPhi('liquid', T, P, x), logPhi('vapor', T, P, y)];
      return x.map((xi, i) => (xi * Math.exp(liquid[i] - vapor[i]) * P) / pseudoPressure);
    },
    enthalpy: (kind, T, P, x) =>
      model === 'srk'
        ? enthalpy(components, 'vapor', T, x) + departure(kind, T, P, x)
        : enthalpy(components, kind, T, x),
  };
}
