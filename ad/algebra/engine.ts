/** Loads nerdamer, and runs it under a deadline with its global state put back afterwards. */

/** The part of a nerdamer expression that is used here. */
export interface NerdamerExpression {
  text(format?: string): string;
}

interface Nerdamer {
  (text: string): NerdamerExpression;
  clear(which: string): unknown;
  getCore(): { Settings: object; Symbol: { prototype: { clone: (...args: unknown[]) => unknown } } };
}

/** Gives undefined when nerdamer fails or runs out of time. */
export type Engine = (text: string) => NerdamerExpression | undefined;

const DEADLINE_MILLISECONDS = 2000;

function run(nerdamer: Nerdamer, text: string): NerdamerExpression | undefined {
  const {
    Settings,
    Symbol: { prototype },
  } = nerdamer.getCore();
  const [settings, { clone }] = [{ ...Settings }, prototype];
  const deadline = performance.now() + DEADLINE_MILLISECONDS;
  // nerdamer has no time limit and can loop for ever, but every one of its loops clones symbols.
  prototype.clone = function (...args) {
    if (performance.now() > deadline) throw new RangeError('out of time');
    return clone.apply(this, args);
  };
  try {
    const result = nerdamer(text);
    nerdamer.clear('last');
    return result;
  } catch {
    return undefined;
  } finally {
    prototype.clone = clone;
    Object.assign(Settings, settings);
  }
}

export async function loadEngine(): Promise<Engine> {
  const nerdamer = (await import('nerdamer')).default as unknown as Nerdamer;
  await import('nerdamer/Algebra.js');
  await import('nerdamer/Calculus.js');
  return (text) => run(nerdamer, text);
}
