/** The block structure of a generated program, which has one statement, or one head of a block, on each line. */

const OPENS = /(\b(do|then|else|repeat|defer)|\bfunction[ \w:]*\([^()]*\)(: [\w, ]+)?)$/;
const CLOSES = /^(end|else|elseif|until)\b/;

export function indent(text: string): string {
  let depth = 0;
  const lines = text.split('\n').map((line) => line.trim());
  const indented = lines.filter(Boolean).map((line) => {
    if (CLOSES.test(line)) depth--;
    return '  '.repeat(OPENS.test(line) ? depth++ : depth) + line;
  });
  return `${indented.join('\n')}\n`;
}

/** The index of the last line of the statement that starts at `first`, if one does. */
export function endOfStatement(lines: readonly string[], first: number): number | undefined {
  let depth = 0;
  for (let index = first; index < lines.length; index++) {
    const line = lines[index].trim();
    if (CLOSES.test(line) && --depth < 0) return undefined;
    if (OPENS.test(line)) depth++;
    if (depth === 0) return index;
  }
  return undefined;
}
