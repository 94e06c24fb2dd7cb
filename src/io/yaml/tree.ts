/** YAML or JSON text as a tree of plain values that remember where they stand. */
import { LineCounter, isAlias, isMap, isScalar, isSeq, parseDocument } from 'yaml';
import type { Pair, ParsedNode, Scalar, YAMLError, YAMLMap, YAMLSeq } from 'yaml';
import { InputError, type Origin } from '../../../ad/errors.js';
import { findDecimalComma, openBrackets, splitDecimal, type Piece } from './commas.js';

export const DEEPEST_DOCUMENT = 200;
/** The number of values that aliases may add, which stops a small file from expanding without end. */
export const MOST_ALIASED_VALUES = 1_000_000;

export interface Tree extends Piece {
  readonly value: unknown;
  readonly children?: ReadonlyMap<string | number, Tree>;
  /** Where its key stands, for an entry of a map. */
  readonly keyStart?: number;
  /** The number of values in it, and of levels, with aliases expanded. */
  readonly size: number;
  readonly depth: number;
}

const QUOTE_IT = 'Check the indentation, and put quotes around text that holds ":" or "#" or starts with a sign';
const SYNTAX_REMEDIES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces',
  MULTIPLE_DOCS: 'Keep one document in each file',
  MISSING_CHAR: 'Check the colons, commas, brackets and quotes on and before this line',
  BAD_INDENT: 'Line up the entries of each level, and close each [ and {',
};

type MaybeNode = ParsedNode | null;

function isUnquoted(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === 'PLAIN';
}

function pieceOf(node: ParsedNode): Piece {
  return { start: node.range[0], end: node.range[1] };
}

export class TreeReader {
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, Tree>();
  private aliasedValues = 0;

  constructor(
    readonly source: string,
    readonly file?: string,
  ) {}

  originAt(offset: number): Origin {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line, column: col };
  }

  read(): Tree {
    this.refuseDeepBrackets();
    const document = parseDocument(this.source, { lineCounter: this.lines, uniqueKeys: false, prettyErrors: false });
    const problem = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (problem?.code === 'RESOURCE_EXHAUSTION') throw this.tooDeep(problem.pos[0]);
    const foreign = problem && /^[ \t]*(```|\/\/|\/\*)/m.exec(this.source);
    if (foreign) {
      const what = foreign[1] === '```' ? 'a Markdown fence' : 'a comment in the style of C';
      throw this.error(`this line is ${what}`, 'Remove it, or start it with #', foreign.index);
    }
    if (problem) {
      const cause = problem.message.replace(/; please use .*|\.$/s, '');
      throw this.error(`this is not valid YAML (${cause})`, SYNTAX_REMEDIES[problem.code] ?? QUOTE_IT, problem.pos[0]);
    }
    return this.convert(document.contents, 0, 0);
  }

  /** A run of opening brackets costs the parser far more than this search does. */
  private refuseDeepBrackets(): void {
    const run = new RegExp(`[[{]{${DEEPEST_DOCUMENT + 1}}`).exec(this.source);
    if (!run) return;
    const line = this.source.slice(0, run.index).split('\n').length;
    throw new InputError(`nesting is deeper than ${DEEPEST_DOCUMENT} levels`, 'Flatten the file', {
      file: this.file,
      line,
    });
  }

  private error(reason: string, remedy: string, offset: number): InputError {
    return new InputError(reason, remedy, this.originAt(offset));
  }

  private tooDeep(offset: number): InputError {
    return this.error(`nesting is deeper than ${DEEPEST_DOCUMENT} levels`, 'Flatten the file', offset);
  }

  private decimalComma(typed: string, offset: number): InputError {
    const remedy = `Write ${typed.replace(',', '.')} for one number, or ${typed.replace(',', ', ')} for two entries`;
    return this.error(`"${typed}" looks like a number with a decimal comma`, remedy, offset);
  }

  private convert(node: MaybeNode, level: number, near: number): Tree {
    if (node === null) return { value: null, start: near, end: near, size: 1, depth: 0 };
    const place = pieceOf(node);
    if (level > DEEPEST_DOCUMENT) throw this.tooDeep(place.start);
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
      throw this.error(
        `the alias *${anchor} has no anchor before it`,
        `Mark a value with &${anchor}, or quote the text`,
        offset,
      );
    if (level + tree.depth > DEEPEST_DOCUMENT) throw this.tooDeep(offset);
    if ((this.aliasedValues += tree.size) <= MOST_ALIASED_VALUES) return tree;
    throw this.error(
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
      return [{ value: this.source.slice(start, end).replace(/(^|\s)#.*/g, ''), start, end, size: 1, depth: 0 }, taken];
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
    const comma = findDecimalComma(this.source, unquoted);
    if (comma) throw this.decimalComma(comma.typed, comma.offset);
    return trees;
  }

  private keyOf({ key }: Pair<ParsedNode, MaybeNode>, near: number): string {
    if (!isScalar(key) || key.source === '')
      throw this.error('a key is missing, or is not a plain name', QUOTE_IT, key?.range[0] ?? near);
    if (key.source === '__proto__')
      throw this.error('"__proto__" cannot be a key', 'Choose another name', key.range[0]);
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
        throw this.error(
          `the key "${key}" was already given on line ${this.originAt(earlier).line}`,
          'Remove or rename one',
          keyStart,
        );
      }
      const joined = this.rejoin(value, (offset) => bareKey(i + offset));
      const tree = joined?.[0] ?? this.convert(value, level, keyStart);
      i += joined?.[1] ?? 0;
      const stray = bareKey(i + 1);
      const typed = stray && splitDecimal(this.source, tree, pieceOf(stray));
      if (typed) throw this.decimalComma(typed, tree.end);
      if (key === '<<') merged.push(...(Array.isArray(tree.value) ? (tree.children?.values() ?? []) : [tree]));
      else entries.set(key, { ...tree, keyStart });
    }
    for (const tree of merged) {
      if (!tree.children || Array.isArray(tree.value))
        throw this.error('"<<" merges maps only', 'Give it the alias of a map', range[0]);
      for (const [key, child] of tree.children) if (!entries.has(String(key))) entries.set(String(key), child);
    }
    return entries;
  }
}
