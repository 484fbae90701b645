/** Parses text that only another version of Lua accepts. It is apart from `parse`, so that `load` does not carry it. */
import { parseChunkText } from './generated/dialect-parser.ts';
import { readNumeral } from './numerals.ts';
import { MAX_PARSER_DEPTH, type ParseResult, resultOf } from './parse.ts';
import type { Source } from './source.ts';
import { readQuotedString } from './strings.ts';
import { TreeBuilder } from './tree-builder.ts';
import type * as tree from './tree.ts';

export type Extension = 'goto as a name' | 'LuaJIT numeral' | 'unknown escape' | 'wide code point';

export interface DialectParse extends ParseResult {
  /** What the text uses that ravic's own grammar refuses. */
  readonly extensions: readonly { readonly kind: Extension; readonly range: tree.Span }[];
}

const SUFFIX = /(?:u?ll|llu|i)$/i;
const BINARY = /^0b/i;
const WIDE_CODE_POINT = /^\\u\{0*(?:[0-7]?[\da-f]{1,7})\}/i;

class DialectBuilder extends TreeBuilder {
  readonly extensions: DialectParse['extensions'][number][] = [];

  override Name(start: number, end: number): tree.Name {
    return this.noteGoto(super.Name(start, end));
  }

  override Word(start: number, end: number): tree.Word {
    return this.noteGoto(super.Word(start, end));
  }

  override Numeral(start: number, end: number): tree.IntegerLiteral | tree.FloatLiteral {
    const text = this.text.slice(start, end);
    const suffix = SUFFIX.exec(text)?.[0];
    if (suffix === undefined && !BINARY.test(text)) return readNumeral(this.text, start, end);
    this.extensions.push({ kind: 'LuaJIT numeral', range: { start, end } });
    return { kind: 'Integer', start, end, value: suffix === undefined ? Number(text) : 0, suffix };
  }

  override QuotedString(start: number, end: number): tree.StringLiteral {
    let value = '';
    // Each round reads the rest as a string of its own, up to the next escape that ravic refuses.
    for (let rest = this.text.slice(start, end); ;) {
      const { value: piece, badEscape } = readQuotedString(rest, 0, rest.length);
      value += piece;
      if (badEscape === undefined) return { kind: 'String', start, end, value };
      const at = end - rest.length + badEscape.range.start;
      const isWide = WIDE_CODE_POINT.test(rest.slice(badEscape.range.start));
      this.extensions.push({
        kind: isWide ? 'wide code point' : 'unknown escape',
        range: { start: at, end: at + 2 },
      });
      rest = rest[0] + rest.slice(badEscape.range.start + 1);
    }
  }

  private noteGoto<Node extends tree.Name | tree.Word>(node: Node): Node {
    if (node.text === 'goto') this.extensions.push({ kind: 'goto as a name', range: node });
    return node;
  }
}

/** Like `parse`, with the syntax of every dialect at once. It keeps comments. */
export function parseAnyDialect(source: Source): DialectParse {
  const builder = new DialectBuilder(source.text);
  const chunk = parseChunkText(source.text, source.codes, builder, MAX_PARSER_DEPTH, true);
  return { ...resultOf(source, chunk, builder), extensions: builder.extensions };
}
