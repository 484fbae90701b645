/** The format strings of `string.pack`, with the sizes of a 64-bit little-endian machine. */
import { argumentError, runtimeError, type LuaError } from '../../vm/errors.ts';
import { showCharacter } from './format.ts';
import { MAX_PARSED_ITEMS } from './parse-cache.ts';

/** The reference's limit on a size. */
export const MAX_PACKED_SIZE = 2 ** 31 - 1;
const MAX_INTEGER_SIZE = 16;
const NATIVE_ALIGNMENT = 8;

export const enum FieldKind {
  Signed,
  Unsigned,
  Float,
  /** `c` */
  FixedText,
  /** `s`; the size is that of its count. */
  CountedText,
  /** `z` */
  TerminatedText,
  /** `x`, and `X` with a size of 0. */
  Padding,
}

export interface Field {
  readonly kind: FieldKind;
  readonly size: number;
  /** A power of two. */
  readonly alignment: number;
  readonly isLittleEndian: boolean;
}

export interface Layout {
  readonly fields: readonly Field[];
  /** What is wrong with the format after these fields, to be raised once they are done. */
  readonly makeError: (() => LuaError) | null;
}

type Option = readonly [kind: FieldKind, size: number];

const FIXED_OPTIONS: Readonly<Record<string, Option | undefined>> = {
  b: [FieldKind.Signed, 1],
  B: [FieldKind.Unsigned, 1],
  h: [FieldKind.Signed, 2],
  H: [FieldKind.Unsigned, 2],
  l: [FieldKind.Signed, 8],
  L: [FieldKind.Unsigned, 8],
  j: [FieldKind.Signed, 8],
  J: [FieldKind.Unsigned, 8],
  T: [FieldKind.Unsigned, 8],
  f: [FieldKind.Float, 4],
  d: [FieldKind.Float, 8],
  n: [FieldKind.Float, 8],
  x: [FieldKind.Padding, 1],
  z: [FieldKind.TerminatedText, 0],
};

export function parseLayout(format: string): Layout {
  const parser = new LayoutParser(format.split('\0', 1)[0]);
  try {
    parser.parse();
    return { fields: parser.fields, makeError: null };
  } catch (thrown) {
    if (!(thrown instanceof LayoutProblem)) throw thrown;
    return { fields: parser.fields, makeError: thrown.makeError };
  }
}

/** Bytes to skip at an offset before the field. */
export function paddingBefore({ alignment }: Field, offset: number): number {
  return -offset & (alignment - 1);
}

/** A layout is cached, and each use needs an error of its own. */
class LayoutProblem {
  readonly makeError: () => LuaError;

  constructor(message: string, blamesArgument = false) {
    this.makeError = (): LuaError => (blamesArgument ? argumentError(1, message) : runtimeError(message));
  }
}

class LayoutParser {
  readonly fields: Field[] = [];
  private readonly format: string;
  private position = 0;
  private isLittleEndian = true;
  private maxAlignment = 1;

  constructor(format: string) {
    this.format = format;
  }

  parse(): void {
    while (this.position < this.format.length) {
      if (this.format[this.position] === 'X') {
        this.position++;
        this.add([FieldKind.Padding, 0], this.alignmentOperand());
      } else {
        const option = this.option();
        if (option !== undefined) this.add(option, option[0] === FieldKind.FixedText ? 1 : option[1]);
      }
    }
  }

  private add([kind, size]: Option, naturalAlignment: number): void {
    const alignment = Math.max(Math.min(naturalAlignment, this.maxAlignment), 1);
    if ((alignment & (alignment - 1)) !== 0)
      throw new LayoutProblem('format asks for alignment not power of 2', true);
    if (this.fields.length === MAX_PARSED_ITEMS) throw new LayoutProblem('format too complex');
    this.fields.push({ kind, size, alignment, isLittleEndian: this.isLittleEndian });
  }

  private alignmentOperand(): number {
    const hasOperand = this.position < this.format.length && this.format[this.position] !== 'X';
    const option = hasOperand ? this.option() : undefined;
    if (option === undefined || option[0] === FieldKind.FixedText || option[1] === 0) {
      throw new LayoutProblem("invalid next option for option 'X'", true);
    }
    return option[1];
  }

  /** Gives nothing for an option that only changes a setting. */
  private option(): Option | undefined {
    const letter = this.format[this.position++];
    switch (letter) {
      case 'i':
        return [FieldKind.Signed, this.integerSize(4)];
      case 'I':
        return [FieldKind.Unsigned, this.integerSize(4)];
      case 's':
        return [FieldKind.CountedText, this.integerSize(8)];
      case 'c': {
        const size = this.count();
        if (size === undefined) throw new LayoutProblem("missing size for format option 'c'");
        return [FieldKind.FixedText, size];
      }
      case '<':
      case '=':
      case '>':
        this.isLittleEndian = letter !== '>';
        return undefined;
      case '!':
        this.maxAlignment = this.integerSize(NATIVE_ALIGNMENT);
        return undefined;
      case ' ':
        return undefined;
    }
    const option = FIXED_OPTIONS[letter];
    if (option === undefined) throw new LayoutProblem(`invalid format option '${showCharacter(letter)}'`);
    return option;
  }

  private integerSize(fallback: number): number {
    const size = this.count() ?? fallback;
    if (size >= 1 && size <= MAX_INTEGER_SIZE) return size;
    throw new LayoutProblem(`integral size (${size}) out of limits [1,${MAX_INTEGER_SIZE}]`);
  }

  /** Stops before a digit that might make the count too large. */
  private count(): number | undefined {
    let count: number | undefined;
    while (/\d/.test(this.format.charAt(this.position)) && (count ?? 0) * 10 + 9 <= MAX_PACKED_SIZE) {
      count = (count ?? 0) * 10 + Number(this.format[this.position++]);
    }
    return count;
  }
}
