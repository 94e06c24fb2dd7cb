/** Directed rounding from round-to-nearest arithmetic. Exact results stay exact wherever that is cheap to tell. */

/** Just over 2^-53, so that x + PHI |x| is at least the next float (Rump, Zimmermann, Boldo and Melquiond, 2009). */
const PHI = 2 ** -53 * (1 + 2 ** -52);
/** No standard bounds the error of Math.exp and its kin. They measure under 1 ulp; this allows 4. */
const LIBRARY_ERROR = 4 * 2 ** -52;
const SPLITTER = 2 ** 27 + 1;

/** A float above x. */
export function above(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : x + (PHI * Math.abs(x) + Number.MIN_VALUE);
}

/** A float below x. */
export function below(x: number): number {
  return -above(-x);
}

/** An upper bound on the true value of a library function that returned x. */
export function libraryAbove(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : above(x + (LIBRARY_ERROR * Math.abs(x) + 4 * Number.MIN_VALUE));
}

export function libraryBelow(x: number): number {
  return -libraryAbove(-x);
}

export function addUp(a: number, b: number): number {
  const sum = a + b;
  if (sum === Infinity || a === -Infinity || b === -Infinity) return sum;
  // Knuth's two-sum: a + b = sum + error exactly.
  const part = sum - a;
  const error = a - (sum - part) + (b - part);
  return error <= 0 ? sum : above(sum);
}

export function addDown(a: number, b: number): number {
  return 0 - addUp(-a, -b);
}

/** Dekker's two-product: a b - fl(a b) exactly, or NaN where overflow or underflow could spoil it. */
function productError(a: number, b: number, product: number): number {
  const size = Math.abs(product);
  if (!(size > 1e-280 && size < 1e280)) return NaN;
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** Zero times infinity is zero here: an infinite end of an interval is not a member of it. */
export function mulUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return product;
  if (product === 0) return a > 0 === b > 0 ? Number.MIN_VALUE : 0;
  return productError(a, b, product) <= 0 ? product : above(product);
}

export function mulDown(a: number, b: number): number {
  return 0 - mulUp(-a, b);
}

/** For b >= 0, where b = 0 stands for the limit from above. */
export function divUp(a: number, b: number): number {
  if (a === 0 || !Number.isFinite(a)) return a;
  if (b === 0) return a * Infinity;
  if (b === Infinity) return 0;
  const quotient = a / b;
  return Number.isFinite(quotient) && mulDown(quotient, b) >= a ? quotient : above(quotient);
}

export function divDown(a: number, b: number): number {
  return 0 - divUp(-a, b);
}
