/** Which sort of word belongs at a cursor. */
import type { Token } from '../../src/syntax/tokens.ts';
import type * as tree from '../../src/syntax/tree.ts';
import { type Cursor, ownerOf, textBefore } from './cursor.ts';
import type { Node } from '../../src/syntax/visit.ts';

export type Site =
  | { readonly kind: 'nothing' | 'value' | 'type' | 'label' | 'attribute' | 'local' }
  | { readonly kind: 'field' | 'method'; readonly access: tree.Member | tree.MethodCall }
  | { readonly kind: 'module'; readonly name: tree.Span };

function siteInString(cursor: Cursor): Site {
  const distance = textBefore(cursor) === '(' ? 2 : 1;
  const isRequire =
    textBefore(cursor, distance) === 'require' && !/^[.:]$/.test(textBefore(cursor, distance + 1));
  const { start, text } = cursor.tokens[cursor.before + 1];
  const [, opener = '', name = ''] = /^(["']|\[=*\[)([^"'\])\s]*)/.exec(text) ?? [];
  const span = { start: start + opener.length, end: start + opener.length + name.length };
  const isOnName = span.start <= cursor.offset && cursor.offset <= span.end;
  return isRequire && isOnName ? { kind: 'module', name: span } : { kind: 'nothing' };
}

/** After a comma or a bracket, in a place where names are made up or types are given. */
function siteInList(owner: Node, token: Token): 'nothing' | 'value' | 'type' | 'attribute' {
  switch (owner.kind) {
    case 'NamedAnnotation':
      return 'type';
    case 'Binding':
      return 'attribute';
    case 'Function':
      return token.start >= (owner.results?.[0]?.start ?? Infinity) ? 'type' : 'nothing';
    case 'Local':
    case 'GenericFor':
      return owner.bindings.some(({ start }) => start >= token.end) ? 'nothing' : 'value';
    default:
      return 'value';
  }
}

/** It asks what the token before belongs to, since the word itself may be a keyword for now: `string.for`. */
export function siteAt(chunk: tree.Chunk, cursor: Cursor): Site {
  if (cursor.inside === 'string') return siteInString(cursor);
  if (cursor.inside !== 'code') return { kind: 'nothing' };
  if (cursor.before < 0) return { kind: 'value' };
  const token = cursor.tokens[cursor.before];
  const owner = ownerOf(chunk, token);
  switch (token.text) {
    case '.':
    case ':':
      if (owner.kind === 'Member' || owner.kind === 'MethodCall')
        return { kind: token.text === '.' ? 'field' : 'method', access: owner };
      return { kind: token.text === ':' && owner.kind !== 'InvalidStatement' ? 'type' : 'nothing' };
    case '@':
      return { kind: 'type' };
    case 'goto':
      return { kind: 'label' };
    case 'local':
      return { kind: 'local' };
    case 'for':
      return { kind: 'nothing' };
    case 'function':
      return { kind: textBefore(cursor, 2) === 'local' ? 'nothing' : 'value' };
    case '::':
      return { kind: owner.kind === 'Label' && owner.start === token.start ? 'nothing' : 'value' };
    case '(':
    case ',':
    case '<':
      return { kind: siteInList(owner, token) };
    default:
      return { kind: 'value' };
  }
}
