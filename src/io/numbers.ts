const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A finite number as people type or paste it, or undefined. A decimal comma is not guessed at. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace(/[−–]/g, '-');
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
