/** Names and messages come from programs, and must not control the terminal. */

const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Bidi_Control}\p{Cs}\p{Noncharacter_Code_Point}]/gu;

/** Keeps tabs and line feeds. */
export function printableLines(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(UNPRINTABLE, '\ufffd');
}

/** On one line. */
export function printable(text: string): string {
  return printableLines(text.replace(/\s*\n\s*/g, ' ')).replaceAll('\t', '\ufffd');
}
