/** Interprets a program. It serves very long programs, and places where `new Function` is forbidden. */
import type { Operator } from '../graph.js';
import { OPERATORS } from '../operators.js';
import type { Kernel, Program, Step } from './steps.js';

// prettier-ignore
const enum Code {
  LoadX, LoadWeight, LoadDirection, LoadData, StoreFirst, StoreSecond,
  Scale, AddScaled, Mul, Div, Pow, Exp, Log, Sqrt, Sin, Cos, Call,
}

const ARRAY_CODES = {
  x: Code.LoadX,
  weights: Code.LoadWeight,
  direction: Code.LoadDirection,
  data: Code.LoadData,
  first: Code.StoreFirst,
  second: Code.StoreSecond,
};

/** A call through a function value boxes its numbers, so the commonest operators have codes of their own. */
const OPERATOR_CODES = new Map<Operator, Code>([
  [OPERATORS.mul, Code.Mul],
  [OPERATORS.div, Code.Div],
  [OPERATORS.pow, Code.Pow],
  [OPERATORS.exp, Code.Exp],
  [OPERATORS.log, Code.Log],
  [OPERATORS.sqrt, Code.Sqrt],
  [OPERATORS.sin, Code.Sin],
  [OPERATORS.cos, Code.Cos],
]);

interface Call {
  readonly value: Operator['value'];
  readonly inputs: readonly number[];
  readonly args: number[];
}

class Tape {
  /** Four words for each instruction: code, target register, and two operands. */
  private readonly words: Int32Array;
  /** One for each step. Those of constants are filled once. */
  private readonly registers: Float64Array;
  private readonly factors: Float64Array;
  private readonly calls: Call[] = [];

  constructor(private readonly program: Program) {
    const words: number[] = [];
    this.registers = new Float64Array(program.steps.length);
    this.factors = new Float64Array(program.steps.length);
    program.steps.forEach((step, target) => {
      if (step.kind === 'constant') this.registers[target] = step.value;
      else words.push(...this.encode(step, target));
    });
    this.words = Int32Array.from(words);
  }

  private encode(step: Exclude<Step, { kind: 'constant' }>, target: number): number[] {
    const [a = 0, b = 0] = step.inputs;
    if (step.kind === 'load' || step.kind === 'store') return [ARRAY_CODES[step.array], target, a, step.column];
    if (step.kind !== 'apply') {
      this.factors[target] = step.factor;
      return [step.kind === 'scale' ? Code.Scale : Code.AddScaled, target, a, b];
    }
    const code = OPERATOR_CODES.get(step.operator);
    if (code !== undefined) return [code, target, a, b];
    const call = { value: step.operator.value, inputs: step.inputs, args: step.inputs.map(() => NaN) };
    return [Code.Call, target, this.calls.push(call) - 1, 0];
  }

  private call({ value, inputs, args }: Call): number {
    for (let i = 0; i < inputs.length; i++) args[i] = this.registers[inputs[i]];
    return value(...args);
  }

  // prettier-ignore
  run(x: Float64Array, weights: Float64Array, direction: Float64Array, first: Float64Array, second: Float64Array): void {
    const { words, registers: r, factors } = this;
    const { count, index, data } = this.program;
    const indexWidth = (index.length / count) | 0;
    const dataWidth = (data.length / count) | 0;
    for (let p = 0, q = 0; p < index.length; p += indexWidth, q += dataWidth) {
      for (let at = 0; at < words.length; at += 4) {
        const t = words[at + 1], a = words[at + 2], b = words[at + 3];
        switch (words[at]) {
          case Code.LoadX: r[t] = x[index[p + b]]; break;
          case Code.LoadWeight: r[t] = weights[index[p + b]]; break;
          case Code.LoadDirection: r[t] = direction[index[p + b]]; break;
          case Code.LoadData: r[t] = data[q + b]; break;
          case Code.StoreFirst: first[index[p + b]] += r[a]; break;
          case Code.StoreSecond: second[index[p + b]] += r[a]; break;
          case Code.Scale: r[t] = factors[t] * r[a]; break;
          case Code.AddScaled: r[t] = r[a] + factors[t] * r[b]; break;
          case Code.Mul: r[t] = r[a] * r[b]; break;
          case Code.Div: r[t] = r[a] / r[b]; break;
          case Code.Pow: r[t] = r[a] ** r[b]; break;
          case Code.Exp: r[t] = Math.exp(r[a]); break;
          case Code.Log: r[t] = Math.log(r[a]); break;
          case Code.Sqrt: r[t] = Math.sqrt(r[a]); break;
          case Code.Sin: r[t] = Math.sin(r[a]); break;
          case Code.Cos: r[t] = Math.cos(r[a]); break;
          default: r[t] = this.call(this.calls[a]);
        }
      }
    }
  }
}

export function tapeKernel(program: Program): Kernel {
  const tape = new Tape(program);
  return (x, weights, direction, first, second) => tape.run(x, weights, direction, first, second);
}
