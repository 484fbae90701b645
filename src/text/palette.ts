/** The colours of terminal output, named for their meaning. */

export type Paint = (text: string) => string;

export type Palette = Readonly<
  Record<'error' | 'warning' | 'hint' | 'note' | 'strong' | 'good' | 'faint', Paint>
>;

function paletteOf(apply: (style: string, text: string) => string): Palette {
  const paint = (style: string): Paint => apply.bind(undefined, style);
  return {
    error: paint('1;31'),
    warning: paint('1;33'),
    hint: paint('1;34'),
    note: paint('36'),
    strong: paint('1'),
    good: paint('32'),
    faint: paint('2'),
  };
}

export const PLAIN = paletteOf((_style, text) => text);
export const COLORED = paletteOf((style, text) => `\x1b[${style}m${text}\x1b[0m`);
