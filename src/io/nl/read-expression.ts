import { constant, type Expr } from '../../../ad/graph.js';
import { type Items, readCount, readFinite, readIndex } from './items.js';
import { MEANINGS, type Meaning, OPCODE, piecewiseLinear, REFUSED_OPCODES } from './opcodes.js';

/** An operator whose operands are still being read. */
interface Pending {
  readonly count: number;
  readonly build: Meaning['build'];
  readonly operands: Expr[];
}

/** The variables, and then the defined variables that have been read so far. */
export type Leaves = readonly (Expr | undefined)[];

/** Reads one expression in prefix order. It keeps its own stack, since trees can be very deep. */
export function readExpression(items: Items, leaves: Leaves): Expr {
  const pending: Pending[] = [];
  for (;;) {
    const key = items.key();
    if (key === 'o') {
      pending.push(readOperator(items));
      continue;
    }
    let node = key === 'v' ? readVariable(items, leaves) : constant(readConstant(items, key));
    let top = pending.at(-1);
    for (; top && top.operands.push(node) === top.count; top = pending.at(-1)) {
      node = top.build(top.operands);
      pending.pop();
    }
    if (!top) return node;
  }
}

export function readVariable(items: Items, leaves: Leaves): Expr {
  const index = readIndex(items, 'variable', leaves.length);
  const leaf = leaves[index];
  if (!leaf) throw items.error(`defined variable ${index} is used before its definition`);
  return leaf;
}

function readConstant(items: Items, key: string): number {
  if (key === 'n') return readFinite(items);
  if (key === 's') return items.short();
  if (key === 'l') return items.integer();
  if (key === 'f' || key === 'h') {
    throw items.error('imported functions and strings are not supported', 'Write the function as a formula');
  }
  throw items.error(`expected an expression, but found ${JSON.stringify(key)}`);
}

function readOperator(items: Items): Pending {
  const code = items.integer();
  if (code === OPCODE.piecewiseLinear) {
    const numbers: number[] = [];
    for (let left = 2 * readCount(items, 1) - 1; left > 0; left--) numbers.push(readConstant(items, items.key()));
    return { count: 1, build: ([x]) => piecewiseLinear(numbers, x), operands: [] };
  }
  const meaning = MEANINGS.get(code);
  if (meaning) {
    const count = meaning.arity === 'listed' ? readCount(items, 1) : meaning.arity;
    return { count, build: meaning.build, operands: [] };
  }
  if (!(code in REFUSED_OPCODES)) throw items.error(`there is no operator o${code}`);
  throw items.error(
    `the operator "${REFUSED_OPCODES[code]}" (o${code}) is not supported`,
    'Write it with arithmetic and binary variables',
  );
}
