/** Just enough of the WebAssembly binary format to write small kernels as nested expressions. */

export type Code = readonly number[];

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;

/** LEB128 of a number that is not negative, in a form that reads the same signed and unsigned. */
function leb(value: number): number[] {
  return value < 0x40 ? [value] : [0x80 | (value & 0x7f), ...leb(value >> 7)];
}

const vector = (items: readonly Code[]): Code => [...leb(items.length), ...items.flat()];
const sized = (bytes: Code): Code => [...leb(bytes.length), ...bytes];
const text = (name: string): Code => sized(Array.from(name, (letter) => letter.charCodeAt(0)));
const section = (id: number, items: readonly Code[]): Code => [id, ...sized(vector(items))];

/** An instruction that takes its operands from the stack. */
function instruction(...opcode: number[]): (...operands: Code[]) => Code {
  return (...operands) => [...operands.flat(), ...opcode];
}

const ALIGNED_TO_8 = 3;

export const get = (local: number): Code => [0x20, ...leb(local)];
export const set = (local: number, value: Code): Code => [...value, 0x21, ...leb(local)];

export const i32 = {
  constant: (value: number): Code => [0x41, ...leb(value)],
  less: instruction(0x49),
  add: instruction(0x6a),
  multiply: instruction(0x6c),
};

export const f64 = { max: instruction(0xa5) };

/** Pairs of doubles. Offsets are in bytes. */
export const f64x2 = {
  zero: [0xfd, 0x0c, ...new Array<number>(16).fill(0)],
  load: (address: Code, offset = 0): Code => [...address, 0xfd, 0x00, ALIGNED_TO_8, ...leb(offset)],
  loadTwice: (address: Code, offset = 0): Code => [...address, 0xfd, 0x0a, ALIGNED_TO_8, ...leb(offset)],
  store: (address: Code, offset: number, value: Code): Code => [
    ...address,
    ...value,
    0xfd,
    0x0b,
    ALIGNED_TO_8,
    ...leb(offset),
  ],
  twice: instruction(0xfd, 0x14),
  lane: (value: Code, lane: number): Code => [...value, 0xfd, 0x21, lane],
  abs: instruction(0xfd, 0xec, 0x01),
  add: instruction(0xfd, 0xf0, 0x01),
  subtract: instruction(0xfd, 0xf1, 0x01),
  multiply: instruction(0xfd, 0xf2, 0x01),
  max: instruction(0xfd, 0xf7, 0x01),
};

export function doWhile(body: readonly Code[], condition: Code): Code {
  return [0x03, 0x40, ...body.flat(), ...condition, 0x0d, 0, 0x0b];
}

/** Locals are numbered after the parameters, and start as 0. */
export interface WasmFunction {
  readonly parameters: Code;
  readonly results: Code;
  readonly locals: Code;
  readonly body: readonly Code[];
}

/** A module that imports `env.memory` and exports the functions. */
export function encodeModule(functions: Record<string, WasmFunction>): Uint8Array<ArrayBuffer> {
  const list = Object.values(functions);
  return Uint8Array.from([
    ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(
      1,
      list.map(({ parameters, results }) => [0x60, ...sized(parameters), ...sized(results)]),
    ),
    ...section(2, [[...text('env'), ...text('memory'), 0x02, 0x00, 0]]),
    ...section(
      3,
      list.map((_, index) => leb(index)),
    ),
    ...section(
      7,
      Object.keys(functions).map((name, index) => [...text(name), 0x00, ...leb(index)]),
    ),
    ...section(
      10,
      list.map(({ locals, body }) => sized([...vector(locals.map((type) => [1, type])), ...body.flat(), 0x0b])),
    ),
  ]);
}
