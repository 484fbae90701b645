/** Users' text, made safe to place in HTML and XML. */
import { printableLines } from './printable.ts';

/** For content and for quoted attributes. XML has no way to write most control characters. */
export function escapeMarkup(text: string): string {
  return printableLines(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
