/** Turns a program into JavaScript. The source holds only indices and numbers, never a user's text. */
import type { Operator } from '../graph.js';
import { formulaOf, javascriptNotation, literal } from './step-text.js';
import type { Kernel, Program, Step } from './steps.js';

/** V8 stops optimizing a function near 2,500 operations, so longer programs run as a series of chunks. */
const LONGEST_LOOP = 1000;
const CHUNK_LENGTH = 500;
const MOST_CACHED_FUNCTIONS = 2000;

/** Runs the instances whose records start at index[p] and data[q], while p < end. */
type Generated = (
  ...args: [
    ...Parameters<Kernel>,
    index: Int32Array,
    data: Float64Array,
    p: number,
    q: number,
    end: number,
    spilled: Float64Array,
    custom: Operator['value'][],
  ]
) => void;

const PARAMETERS = 'x, weights, direction, first, second, index, data, p, q, end, spilled, custom';

/** Equal source gives the same function, which stays optimized from one model to the next. */
const cache = new Map<string, Generated>();

function instantiate(body: string): Generated {
  const generated = cache.get(body) ?? (new Function(PARAMETERS, `'use strict';\n${body}`) as Generated);
  cache.delete(body);
  cache.set(body, generated);
  if (cache.size > MOST_CACHED_FUNCTIONS) cache.delete(cache.keys().next().value ?? '');
  return generated;
}

let isAllowed: boolean | undefined;

/** False under a content security policy or a flag that forbids `new Function`. */
export function canGenerateCode(): boolean {
  if (isAllowed !== undefined) return isAllowed;
  try {
    instantiate('');
    return (isAllowed = true);
  } catch {
    return (isAllowed = false);
  }
}

class Writer {
  readonly notation = javascriptNotation();
  private readonly lastUse: Int32Array;

  constructor(private readonly steps: readonly Step[]) {
    this.lastUse = new Int32Array(steps.length);
    steps.forEach((step, i) => step.inputs.forEach((input) => (this.lastUse[input] = i)));
  }

  /** The steps from `start` up to `end`. Values that cross either edge pass through `spilled`. */
  statements(start: number, end: number): string {
    const lines: string[] = [];
    const declared = new Set<number>();
    const read = (i: number): string => {
      const step = this.steps[i];
      if (step.kind === 'constant') return literal(step.value, 'js');
      if (!declared.has(i))
        lines.push(`const t${i} = ${step.kind === 'load' ? this.formula(step, []) : `spilled[${i}]`};`);
      declared.add(i);
      return `t${i}`;
    };
    for (let i = start; i < end; i++) {
      const step = this.steps[i];
      if (step.kind === 'constant' || step.kind === 'load') continue;
      const formula = this.formula(step, step.inputs.map(read));
      lines.push(step.kind === 'store' ? `${formula};` : `const t${i} = ${formula};`);
      declared.add(i);
      if (this.lastUse[i] >= end) lines.push(`spilled[${i}] = t${i};`);
    }
    return lines.join('\n');
  }

  private formula(step: Exclude<Step, { kind: 'constant' }>, args: string[]): string {
    if (step.kind === 'store') return `${step.array}[index[p + ${step.column}]] += ${args[0]}`;
    if (step.kind !== 'load') return formulaOf(step, args, this.notation);
    return step.array === 'data' ? `data[q + ${step.column}]` : `${step.array}[index[p + ${step.column}]]`;
  }
}

export function generateKernel({ steps, count, index, data }: Program): Kernel {
  const [indexWidth, dataWidth] = [index.length / count, data.length / count];
  const writer = new Writer(steps);
  const custom = writer.notation.functions;
  if (steps.length <= LONGEST_LOOP) {
    const loop = instantiate(
      `for (; p < end; p += ${indexWidth}, q += ${dataWidth}) {\n${writer.statements(0, steps.length)}\n}`,
    );
    return (x, weights, direction, first, second) =>
      loop(x, weights, direction, first, second, index, data, 0, 0, index.length, data, custom);
  }
  const spilled = new Float64Array(steps.length);
  const chunks: Generated[] = [];
  for (let start = 0; start < steps.length; start += CHUNK_LENGTH) {
    chunks.push(instantiate(writer.statements(start, Math.min(steps.length, start + CHUNK_LENGTH))));
  }
  return (x, weights, direction, first, second) => {
    for (let p = 0, q = 0; p < index.length; p += indexWidth, q += dataWidth) {
      for (const chunk of chunks) chunk(x, weights, direction, first, second, index, data, p, q, 0, spilled, custom);
    }
  };
}
