/** `string.pack`, `string.unpack` and `string.packsize`. Each `args` starts with the text of the layout. */
import { MAX_VALUES } from '../../limits.ts';
import { fromHalves, highHalf, lowHalf } from '../../values/halves.ts';
import { float, type Integer } from '../../values/numbers.ts';
import type { Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import type { Heap } from '../../vm/heap.ts';
import { checkDouble, checkInteger, checkString, optIndex } from '../arguments.ts';
import { FieldKind, MAX_PACKED_SIZE, paddingBefore, type Field, type Layout } from './pack-layout.ts';
import { absolutePosition } from './positions.ts';
import { charged } from './text-builder.ts';

const INTEGER_SIZE = 8;

// Scratch space, never read across calls.
const scratch = new DataView(new ArrayBuffer(8));

export function pack(heap: Heap, { fields, makeError }: Layout, args: Value[]): string {
  // The reference keeps a nil after the arguments, so it reports a missing one as that.
  args.push(undefined);
  let packed = '';
  let position = 1;
  for (const field of fields) {
    if (field.alignment > 1) packed += '\0'.repeat(paddingBefore(field, packed.length));
    packed += field.kind === FieldKind.Padding ? '\0'.repeat(field.size) : packField(field, args, ++position);
  }
  if (makeError !== null) throw makeError();
  return charged(heap, packed);
}

function packField(field: Field, args: Value[], position: number): string {
  const { kind, size } = field;
  if (kind === FieldKind.Float) return encodeFloat(checkDouble(args, position), field);
  if (kind === FieldKind.Signed || kind === FieldKind.Unsigned) {
    const value = checkInteger(args, position);
    if (fits(value, field)) return encodeInteger(value, field);
    throw argumentError(position, kind === FieldKind.Signed ? 'integer overflow' : 'unsigned overflow');
  }
  const text = checkString(args, position);
  if (kind === FieldKind.FixedText) {
    if (text.length > size) throw argumentError(position, 'string longer than given size');
    return text.padEnd(size, '\0');
  }
  if (kind === FieldKind.CountedText) {
    if (!fits(text.length, field)) throw argumentError(position, 'string length does not fit in given size');
    return encodeInteger(text.length, field) + text;
  }
  if (text.includes('\0')) throw argumentError(position, 'string contains zeros');
  return `${text}\0`;
}

function fits(value: Integer, { kind, size }: Field): boolean {
  if (size >= INTEGER_SIZE) return true;
  const range = size <= 4 ? (1 << (4 * size)) * (1 << (4 * size)) : 256 ** size;
  return kind === FieldKind.Signed ? value >= -range / 2 && value < range / 2 : value >= 0 && value < range;
}

function encodeInteger(value: Integer, { kind, size, isLittleEndian }: Field): string {
  const low = lowHalf(value);
  const high = highHalf(value);
  const extension = kind === FieldKind.Signed ? high >> 31 : 0;
  let bytes = '';
  for (let index = 0; index < size; index++) {
    const place = isLittleEndian ? index : size - 1 - index;
    const word = place < 4 ? low : place < INTEGER_SIZE ? high : extension;
    bytes += String.fromCharCode((word >> (8 * (place & 3))) & 0xff);
  }
  return bytes;
}

function encodeFloat(value: number, { size, isLittleEndian }: Field): string {
  if (size === 4) scratch.setFloat32(0, value, isLittleEndian);
  else scratch.setFloat64(0, value, isLittleEndian);
  let bytes = '';
  for (let index = 0; index < size; index++) bytes += String.fromCharCode(scratch.getUint8(index));
  return bytes;
}

export function unpack({ fields, makeError }: Layout, args: Value[]): Value[] {
  const data = checkString(args, 2);
  let offset = absolutePosition(optIndex(args, 3, 1), data.length) - 1;
  if (offset < 0 || offset > data.length) throw argumentError(3, 'initial position out of string');
  const values: Value[] = [];
  for (const field of fields) {
    const start = offset + paddingBefore(field, offset);
    offset = start + field.size;
    if (offset > data.length) throw argumentError(2, 'data string too short');
    if (values.length >= MAX_VALUES) throw runtimeError('stack overflow (too many results)');
    switch (field.kind) {
      case FieldKind.Signed:
      case FieldKind.Unsigned:
        values.push(decodeInteger(data, start, field));
        break;
      case FieldKind.Float:
        values.push(float(decodeFloat(data, start, field)));
        break;
      case FieldKind.FixedText:
        values.push(data.slice(start, offset));
        break;
      case FieldKind.CountedText: {
        const length = Number(decodeInteger(data, start, field));
        if (length < 0 || offset + length > data.length) throw argumentError(2, 'data string too short');
        values.push(data.slice(offset, (offset += length)));
        break;
      }
      case FieldKind.TerminatedText: {
        // The reference finds the zero that C keeps after every string.
        const zero = data.indexOf('\0', start);
        offset = (zero < 0 ? data.length : zero) + 1;
        values.push(data.slice(start, offset - 1));
        break;
      }
    }
  }
  if (makeError !== null) throw makeError();
  values.push(offset + 1);
  return values;
}

function decodeInteger(data: string, start: number, { kind, size, isLittleEndian }: Field): Integer {
  const byteAt = (place: number): number =>
    data.charCodeAt(start + (isLittleEndian ? place : size - 1 - place));
  const width = Math.min(size, INTEGER_SIZE);
  const extension = kind === FieldKind.Signed && byteAt(width - 1) >= 0x80 ? -1 : 0;
  let high = extension;
  let low = extension;
  for (let place = width - 1; place >= 0; place--) {
    high = (high << 8) | (low >>> 24);
    low = (low << 8) | byteAt(place);
  }
  for (let place = width; place < size; place++) {
    if (byteAt(place) !== (extension & 0xff))
      throw runtimeError(`${size}-byte integer does not fit into Lua Integer`);
  }
  return fromHalves(high, low);
}

function decodeFloat(data: string, start: number, { size, isLittleEndian }: Field): number {
  for (let index = 0; index < size; index++) scratch.setUint8(index, data.charCodeAt(start + index));
  return size === 4 ? scratch.getFloat32(0, isLittleEndian) : scratch.getFloat64(0, isLittleEndian);
}

export function packedSize({ fields, makeError }: Layout): number {
  let total = 0;
  for (const field of fields) {
    total += paddingBefore(field, total) + field.size;
    if (total > MAX_PACKED_SIZE) throw argumentError(1, 'format result too large');
    if (field.kind === FieldKind.CountedText || field.kind === FieldKind.TerminatedText) {
      throw argumentError(1, 'variable-length format');
    }
  }
  if (makeError !== null) throw makeError();
  return total;
}
