import { TILE, type DenseKernels } from './dense-kernels.js';
import {
  doWhile,
  encodeModule,
  F64,
  f64,
  f64x2,
  get,
  I32,
  i32,
  set,
  V128,
  type Code,
  type WasmFunction,
} from './wasm-encoding.js';

const PAGE_BYTES = 65536;
const NUMBER_BYTES = 8;
const PAIR_BYTES = 16;
const TILE_BYTES = TILE * NUMBER_BYTES;
const HALVES = [0, 1];
const COLUMNS = [0, 1, 2, 3];

let compiled: WebAssembly.Module | undefined;

/**
 * The kernels in WebAssembly SIMD, with the same operations in the same order as the plain ones, and so the same
 * results. Undefined where WebAssembly, SIMD or the memory is not to be had.
 */
export function simdKernels(length: number): DenseKernels | undefined {
  try {
    compiled ??= new WebAssembly.Module(
      encodeModule({ subtractStrip: subtractStrip(), subtractMultiple: subtractMultiple(), largest: largest() }),
    );
    const memory = new WebAssembly.Memory({ initial: Math.ceil((NUMBER_BYTES * length) / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { data: new Float64Array(memory.buffer), ...(exports as unknown as Omit<DenseKernels, 'data'>) };
  } catch {
    return undefined;
  }
}

const scale = (local: number, factor: number): Code => set(local, i32.multiply(get(local), i32.constant(factor)));
const advance = (local: number, step: Code): Code => set(local, i32.add(get(local), step));
const nextTile = (local: number): Code => advance(local, i32.constant(TILE_BYTES));
const toBytes = (...locals: number[]): Code[] => locals.map((local) => scale(local, NUMBER_BYTES));
/** Turns a count of tiles into the address where they end. */
const toEnd = (tiles: number, start: number): Code => [...scale(tiles, TILE_BYTES), ...advance(tiles, get(start))];

/** One half of the tile at `address` -= value. */
function subtractAt(address: number, half: number, value: Code): Code {
  return f64x2.store(
    get(address),
    half * PAIR_BYTES,
    f64x2.subtract(f64x2.load(get(address), half * PAIR_BYTES), value),
  );
}

function subtractStrip(): WasmFunction {
  const [c, order, l, w, width, tiles, p, weight, firstHalf, firstSum] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10];
  const sum = (column: number, half: number): number => firstSum + 2 * column + half;
  const accumulate = [
    ...HALVES.map((half) => set(firstHalf + half, f64x2.load(get(l), half * PAIR_BYTES))),
    ...COLUMNS.flatMap((column) => [
      set(weight, f64x2.loadTwice(get(p), column * NUMBER_BYTES)),
      ...HALVES.map((half) =>
        set(sum(column, half), f64x2.add(get(sum(column, half)), f64x2.multiply(get(firstHalf + half), get(weight)))),
      ),
    ]),
    nextTile(l),
    nextTile(p),
  ];
  const tile = [
    ...COLUMNS.flatMap((column) => HALVES.map((half) => set(sum(column, half), f64x2.zero))),
    set(p, get(w)),
    doWhile(accumulate, i32.less(get(p), get(width))),
    set(p, get(c)),
    ...COLUMNS.flatMap((column) => [
      ...HALVES.map((half) => subtractAt(p, half, get(sum(column, half)))),
      advance(p, get(order)),
    ]),
    nextTile(c),
  ];
  return {
    parameters: [I32, I32, I32, I32, I32, I32],
    results: [],
    locals: [I32, ...new Array<number>(3 + 2 * TILE).fill(V128)],
    body: [...toBytes(c, order, l, w), toEnd(width, w), toEnd(tiles, c), doWhile(tile, i32.less(get(c), get(tiles)))],
  };
}

function subtractMultiple(): WasmFunction {
  const [target, source, tiles, weight, weights] = [0, 1, 2, 3, 4];
  const tile = [
    ...HALVES.map((half) =>
      subtractAt(target, half, f64x2.multiply(f64x2.load(get(source), half * PAIR_BYTES), get(weights))),
    ),
    nextTile(target),
    nextTile(source),
  ];
  return {
    parameters: [I32, I32, I32, F64],
    results: [],
    locals: [V128],
    body: [
      ...toBytes(target, source),
      toEnd(tiles, target),
      set(weights, f64x2.twice(get(weight))),
      doWhile(tile, i32.less(get(target), get(tiles))),
    ],
  };
}

function largest(): WasmFunction {
  const [from, tiles, most] = [0, 1, 2];
  const magnitudes = HALVES.map((half) => f64x2.abs(f64x2.load(get(from), half * PAIR_BYTES)));
  const tile = [set(most, f64x2.max(get(most), f64x2.max(...magnitudes))), nextTile(from)];
  return {
    parameters: [I32, I32],
    results: [F64],
    locals: [V128],
    body: [
      ...toBytes(from),
      toEnd(tiles, from),
      doWhile(tile, i32.less(get(from), get(tiles))),
      f64.max(f64x2.lane(get(most), 0), f64x2.lane(get(most), 1)),
    ],
  };
}
