/** YAML or JSON text as a tree of plain values that remember where they stand. */
import { isAlias, isMap, isScalar, isSeq } from 'yaml';
import type { Pair, ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import type { InputError } from '../../../ad/errors.js';
import { findDecimalComma, openBrackets, splitDecimal, type Piece } from './commas.js';
import { QUOTE_IT, type YamlSource } from './syntax.js';

/** The number of values that aliases may add, which stops a small file from expanding without end. */
const MOST_ALIASED_VALUES = 1_000_000;

export interface Tree extends Piece {
  readonly value: unknown;
  readonly children?: ReadonlyMap<string | number, Tree>;
  /** Where its key stands, for an entry of a map. */
  readonly keyStart?: number;
  /** The number of values in it, and of levels, with aliases expanded. */
  readonly size: number;
  readonly depth: number;
}

type MaybeNode = ParsedNode | null;

function isUnquoted(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === 'PLAIN';
}

function pieceOf(node: ParsedNode): Piece {
  return { start: node.range[0], end: node.range[1] };
}

class TreeReader {
  private readonly anchors = new Map<string, Tree>();
  private aliasedValues = 0;

  constructor(private readonly source: YamlSource) {}

  private decimalComma(typed: string, offset: number): InputError {
    const remedy = `Write ${typed.replace(',', '.')} for one number, or ${typed.replace(',', ', ')} for two entries; put quotes around a name`;
    return this.source.error(`"${typed}" looks like a number with a decimal comma`, remedy, offset);
  }

  convert(node: MaybeNode, level: number, near: number): Tree {
    if (node === null) return { value: null, start: near, end: near, size: 1, depth: 0 };
    const place = pieceOf(node);
    this.source.checkDepth(level, place.start);
    if (isAlias(node)) return this.aliased(node.source, level, place.start);
    let tree: Tree;
    if (isMap(node) || isSeq(node)) {
      const children: Map<string | number, Tree> = isMap(node)
        ? this.entries(node, level + 1)
        : new Map(this.items(node, level + 1).entries());
      const values = Array.from(children, ([key, child]) => [key, child.value] as const);
      const value = isMap(node) ? Object.fromEntries(values) : values.map(([, item]) => item);
      let [size, depth] = [1, 0];
      for (const child of children.values()) [size, depth] = [size + child.size, Math.max(depth, child.depth + 1)];
      tree = { value, children, size, depth, ...place };
    } else {
      tree = { value: node.value, size: 1, depth: 0, ...place };
    }
    if (node.anchor) this.anchors.set(node.anchor, tree);
    return tree;
  }

  private aliased(anchor: string, level: number, offset: number): Tree {
    const tree = this.anchors.get(anchor);
    if (!tree)
      throw this.source.error(
        `the alias *${anchor} has no anchor before it`,
        `Mark a value with &${anchor}, or quote the text`,
        offset,
      );
    this.source.checkDepth(level + tree.depth, offset);
    if ((this.aliasedValues += tree.size) <= MOST_ALIASED_VALUES) return tree;
    throw this.source.error(
      `aliases expand to more than ${MOST_ALIASED_VALUES} values`,
      'Use fewer, or build the model in TypeScript',
      offset,
    );
  }

  /** Joins `first` with the following pieces up to the one that closes its brackets. Returns how many it took. */
  private rejoin(first: MaybeNode, following: (offset: number) => unknown): [Tree, number] | undefined {
    if (!isUnquoted(first) || typeof first.value !== 'string') return undefined;
    for (let open = openBrackets(first.value), taken = 1; open > 0; taken++) {
      const next = following(taken);
      if (!isUnquoted(next)) return undefined;
      if ((open += openBrackets(next.source)) > 0) continue;
      const [start, end] = [first.range[0], next.range[1]];
      return [
        { value: this.source.text.slice(start, end).replace(/(^|\s)#.*/g, ''), start, end, size: 1, depth: 0 },
        taken,
      ];
    }
    return undefined;
  }

  private items({ items, flow }: YAMLSeq.Parsed, level: number): Tree[] {
    const trees: Tree[] = [];
    const unquoted: Piece[] = [];
    for (let i = 0; i < items.length; i++) {
      const joined = flow ? this.rejoin(items[i], (offset) => items[i + offset]) : undefined;
      trees.push(joined?.[0] ?? this.convert(items[i], level, 0));
      if (flow && isUnquoted(items[i])) unquoted.push(trees[trees.length - 1]);
      i += joined?.[1] ?? 0;
    }
    const comma = findDecimalComma(this.source.text, unquoted);
    if (comma) throw this.decimalComma(comma.typed, comma.offset);
    return trees;
  }

  private keyOf({ key }: Pair<ParsedNode, MaybeNode>, near: number): string {
    if (!isScalar(key) || key.source === '')
      throw this.source.error('a key is missing, or is not a plain name', QUOTE_IT, key?.range[0] ?? near);
    if (key.source === '__proto__')
      throw this.source.error('"__proto__" cannot be a key', 'Choose another name', key.range[0]);
    return key.source;
  }

  private entries({ items, flow, range }: YAMLMap.Parsed, level: number): Map<string, Tree> {
    const entries = new Map<string, Tree>();
    const merged: Tree[] = [];
    const bareKey = (i: number): ParsedNode | undefined =>
      flow && items[i]?.value === null ? items[i].key : undefined;
    for (let i = 0; i < items.length; i++) {
      const { value } = items[i];
      const key = this.keyOf(items[i], range[0]);
      const keyStart = items[i].key.range[0];
      const earlier = entries.get(key)?.keyStart;
      if (earlier !== undefined) {
        throw this.source.error(
          `the key "${key}" was already given on line ${this.source.originAt(earlier).line}`,
          'Remove or rename one',
          keyStart,
        );
      }
      const joined = this.rejoin(value, (offset) => bareKey(i + offset));
      const tree = joined?.[0] ?? this.convert(value, level, keyStart);
      i += joined?.[1] ?? 0;
      const stray = bareKey(i + 1);
      const typed = stray && splitDecimal(this.source.text, tree, pieceOf(stray));
      if (typed) throw this.decimalComma(typed, tree.end);
      if (key === '<<') merged.push(...(Array.isArray(tree.value) ? (tree.children?.values() ?? []) : [tree]));
      else entries.set(key, { ...tree, keyStart });
    }
    for (const tree of merged) {
      if (!tree.children || Array.isArray(tree.value))
        throw this.source.error('"<<" merges maps only', 'Give it the alias of a map', range[0]);
      for (const [key, child] of tree.children) if (!entries.has(String(key))) entries.set(String(key), child);
    }
    return entries;
  }
}

export function treeOf(source: YamlSource): Tree {
  return new TreeReader(source).convert(source.parse(), 0, 0);
}
