/** YAML or JSON text as the nodes of the yaml package, within limits that are checked before they cost time or memory. */
import { Composer, Lexer, LineCounter, Parser, type CST, type ParsedNode, type YAMLError } from 'yaml';
import { InputError, type Origin } from '../../../ad/errors.js';

const DEEPEST_DOCUMENT = 200;
/** Keys, values, signs and gaps. The parser takes about 400 bytes for each, and Node's heap may be as small as 2 GiB. */
const MOST_TOKENS = 5_000_000;
/** The parser's stack also holds the document and the value in hand. */
const STACK_BESIDES_LEVELS = 2;

export const QUOTE_IT = 'Check the indentation, and put quotes around text that holds ":" or "#" or starts with a sign';
const SYNTAX_REMEDIES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces',
  MISSING_CHAR: 'Check the colons, commas, brackets and quotes on and before this line',
  BAD_INDENT: 'Line up the entries of each level, and close each [ and {',
};

export class YamlSource {
  private readonly lines = new LineCounter();

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {
    this.lines.addNewLine(0);
  }

  /** For an offset that `parse` has passed. */
  originAt(offset: number): Origin {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line, column: col };
  }

  error(reason: string, remedy: string, offset: number): InputError {
    return new InputError(reason, remedy, this.originAt(offset));
  }

  checkDepth(levels: number, offset: number): void {
    if (levels > DEEPEST_DOCUMENT)
      throw this.error(`nesting is deeper than ${DEEPEST_DOCUMENT} levels`, 'Flatten the file', offset);
  }

  /** The root, or null for an empty file. */
  parse(): ParsedNode | null {
    this.checkLength();
    const [document, second] = [...new Composer({ uniqueKeys: false }).compose(this.tokens(), true, this.text.length)];
    const problem = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (problem) throw this.explain(problem);
    if (second) throw this.error('a second document starts here', 'Keep one in each file', second.range[0]);
    return document.contents;
  }

  /** A character makes at most two tokens, so a short text needs no count. */
  private checkLength(): void {
    if (2 * this.text.length <= MOST_TOKENS) return;
    const tokens = new Lexer().lex(this.text);
    for (let count = 0; count <= MOST_TOKENS; count++) if (tokens.next().done) return;
    const remedy = 'Write so large a model as an .nl file, or in TypeScript';
    throw new InputError(`the file has more than ${MOST_TOKENS} keys, values, signs and gaps`, remedy, {
      file: this.file,
    });
  }

  private *tokens(): Generator<CST.Token> {
    const parser = new Parser(this.lines.addNewLine);
    for (const lexeme of new Lexer().lex(this.text)) {
      yield* parser.next(lexeme);
      this.checkDepth(parser.stack.length - STACK_BESIDES_LEVELS, parser.offset);
    }
    yield* parser.end();
  }

  private explain({ code, message, pos }: YAMLError): InputError {
    const foreign = /^[ \t]*(```|\/\/|\/\*)/m.exec(this.text);
    if (foreign) {
      const what = foreign[1] === '```' ? 'a Markdown fence' : 'a comment in the style of C';
      return this.error(`this line is ${what}`, 'Remove it, or start it with #', foreign.index);
    }
    return this.error(
      `this is not valid YAML (${message.replace(/\.$/, '')})`,
      SYNTAX_REMEDIES[code] ?? QUOTE_IT,
      pos[0],
    );
  }
}
