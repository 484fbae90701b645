/** Lua strings as literals that are safe to print: valid UTF-8 stays, and whatever is unseen is escaped. */
import { decodeText } from '../../../runtime/values/bytes.ts';

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  '\\': '\\\\',
};

const SPECIAL = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ !#-[\]-~]/g;
const UNSEEN = /[\p{C}\p{Z}]/u;

function escapeBytes(bytes: string): string {
  return bytes.replace(/[^]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function escapeCharacter(bytes: string): string {
  if (bytes.length === 1) return ESCAPES[bytes] ?? escapeBytes(bytes);
  const character = decodeText(bytes);
  if (character.includes('\ufffd')) return escapeBytes(bytes);
  return UNSEEN.test(character) ? `\\u{${character.codePointAt(0)?.toString(16)}}` : bytes;
}

export function quote(text: string): string {
  return `"${text.replace(SPECIAL, escapeCharacter)}"`;
}

/** The offset, moved back to the start of the character that it is in. */
export function characterStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && start > offset - 3 && (text.charCodeAt(start) & 0xc0) === 0x80) start--;
  return start;
}

/** About `length` bytes from `offset` on, with dots for what is left out. */
export function quotePart(text: string, offset: number, length: number): string {
  const start = characterStart(text, offset);
  const end = characterStart(text, offset + length);
  return `${start > 0 ? '...' : ''}${quote(text.slice(start, end))}${end < text.length ? '...' : ''}`;
}
