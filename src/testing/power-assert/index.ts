/** Takes and gives source text with one byte in each character. Every token stays on its line. */
export function rewriteAsserts(text: string): string {
  return text;
}
