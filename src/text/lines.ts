/** Lines end as they do for the lexer. */
export function splitLines(text: string): string[] {
  return text.split(/\r\n|\n\r|[\r\n]/);
}
