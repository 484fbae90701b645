/** Names and messages come from programs, and must not control the terminal. */

const PLAIN_TEXT = /^[ -~\t\n]*$/;

/** Keeps tabs and line feeds. */
export function printableLines(text: string): string {
  if (PLAIN_TEXT.test(text)) return text;
  // V8 takes a millisecond to make this, which as a constant of the module would slow every start.
  const unprintable = /[^\P{Cc}\t\n]|[\p{Bidi_Control}\p{Cs}\p{Noncharacter_Code_Point}]/gu;
  return text.replaceAll('\r\n', '\n').replace(unprintable, '\ufffd');
}

/** On one line. */
export function printable(text: string): string {
  return printableLines(text.replace(/\s*\n\s*/g, ' ')).replaceAll('\t', '\ufffd');
}
