/** Items of one pattern, replacement or format, whose parsed form is many times the size of its text. */
export const MAX_PARSED_ITEMS = 2 ** 21;

const MAX_ENTRIES = 512;
/** Longer texts are seldom used twice, and would hold much memory. */
const MAX_TEXT_LENGTH = 1024;

/** Remembers what texts parse to. It starts afresh when it is full. */
export class ParseCache<Parsed> {
  private readonly entries = new Map<string, Parsed>();
  private readonly parse: (text: string) => Parsed;

  constructor(parse: (text: string) => Parsed) {
    this.parse = parse;
  }

  get(text: string): Parsed {
    return this.entries.get(text) ?? this.add(text);
  }

  private add(text: string): Parsed {
    const parsed = this.parse(text);
    if (this.entries.size === MAX_ENTRIES) this.entries.clear();
    if (text.length <= MAX_TEXT_LENGTH) this.entries.set(text, parsed);
    return parsed;
  }
}
