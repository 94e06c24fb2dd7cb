import * as z from 'zod/mini';
import { InputError, type Origin } from '../../../ad/errors.js';
import type { Locator } from '../../../ad/tokens.js';
import { normalizeText } from '../decode.js';
import { explainMisfit, NO_REMEDY, type Path } from './misfit.js';
import { YamlSource } from './syntax.js';
import { treeOf, type Tree } from './tree.js';

export { pathText, type Path } from './misfit.js';

/** A YAML or JSON file: its data, and the place of each value for messages. */
export class SourceDocument {
  private readonly source: YamlSource;
  private readonly root: Tree;

  constructor(
    text: string,
    readonly file?: string,
  ) {
    this.source = new YamlSource(normalizeText(text), file);
    this.root = treeOf(this.source);
    if (this.root.value === null)
      throw new InputError('the file is empty', 'Start from one of "symopt examples"', { file });
  }

  get data(): unknown {
    return this.root.value;
  }

  /** Whether the top level has this key. */
  has(key: string): boolean {
    return this.root.children?.has(key) ?? false;
  }

  /** The value at the path, or at as much of the path as exists. */
  private find(path: Path): { tree: Tree; isExact: boolean } {
    let tree = this.root;
    for (const key of path) {
      const child = tree.children?.get(key as string | number);
      if (!child) return { tree, isExact: false };
      tree = child;
    }
    return { tree, isExact: true };
  }

  originOf(path: Path): Origin {
    const { tree } = this.find(path);
    return this.source.originAt(tree.keyStart ?? tree.start);
  }

  /** The value at the path as it was typed, and whether it starts on a later line than its key. */
  typedAt(path: Path): { text: string; isBelowKey: boolean } {
    const { start, end, keyStart = start } = this.find(path).tree;
    const { text } = this.source;
    return { text: text.slice(start, end), isBelowKey: text.slice(keyStart, start).includes('\n') };
  }

  /** Places offsets within the text at the path. Quotes and folded lines shift them, so it counts visible characters. */
  locatorOf(path: Path): Locator {
    return (offset) => {
      const { tree } = this.find(path);
      const written = this.source.text.slice(tree.start, tree.end);
      const opening = /^(?:[>|].*|["'])?/.exec(written)?.[0].length ?? 0;
      const visible = [...written.slice(opening).matchAll(/\S/g)];
      const before = String(tree.value).slice(0, offset).replace(/\s/g, '').length;
      return this.source.originAt(tree.start + opening + (visible[Math.min(before, visible.length - 1)]?.index ?? 0));
    };
  }

  error(path: Path, reason: string, remedy: string): InputError {
    return new InputError(reason, remedy, this.originOf(path));
  }

  /** The data as the schema gives it, or an InputError for the first thing that does not fit. */
  parse<T>(schema: z.ZodMiniType<T>): T {
    const result = z.safeParse(schema, this.data, { error: () => NO_REMEDY, jitless: true });
    if (result.success) return result.data;
    const valueAt = (path: Path): unknown => {
      const { tree, isExact } = this.find(path);
      return isExact ? tree.value : undefined;
    };
    throw this.error(...explainMisfit(result.error.issues, valueAt));
  }
}
