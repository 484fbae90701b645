/** Collects the indented lines of generated JavaScript, and hands out names that do not clash. */
export class CodeWriter {
  private readonly lines: string[] = [];
  private indent = '';
  private nameCount = 0;

  fresh(stem: string): string {
    return `${stem}${++this.nameCount}`;
  }

  line(text: string): void {
    this.lines.push(this.indent + text);
  }

  block(header: string, writeBody: () => void): void {
    this.line(`${header} {`);
    this.indent += '  ';
    writeBody();
    this.indent = this.indent.slice(2);
    this.line('}');
  }

  /** Writes a block that its body leaves with `break label` when it does not match. */
  attempt(condition: string, writeBody: (label: string) => void): void {
    const label = this.fresh('attempt');
    this.block(condition === 'true' ? `${label}:` : `${label}: if (${condition})`, () => writeBody(label));
  }

  toString(): string {
    return this.lines.join('\n');
  }
}
