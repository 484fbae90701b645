import { toByteArray } from '../values/bytes.ts';
import { float, integer } from '../values/numbers.ts';
import { checksum, ConstantTag, FORMAT_VERSION, LUA_HEADER, MARK } from './chunk-format.ts';
import {
  CHECK_ROLES,
  TYPE_KINDS,
  type Constant,
  type Prototype,
  type RuntimeType,
  type VariableInfo,
} from './prototype.ts';

const VERSION_AT = LUA_HEADER.length + MARK.length;
const BODY_AT = VERSION_AT + 9;

/**
 * The prototype in a dumped chunk, or why it is refused. The checksum catches damage; like the reference,
 * this does not defend against a chunk that was forged.
 */
export function undump(chunk: string, chunkName: string): Prototype | string {
  const name = /^[@=]/.test(chunkName)
    ? chunkName.slice(1)
    : chunkName[0] === '\x1b'
      ? 'binary string'
      : chunkName;
  const fault = findFault(chunk);
  if (fault !== undefined) return `${name}: ${fault}`;
  const reader = new Reader(chunk);
  return reader.prototype(reader.text());
}

function findFault(chunk: string): string | undefined {
  const differs = (end: number): boolean => !(LUA_HEADER + MARK).startsWith(chunk.slice(0, end));
  if (differs(4)) return 'not a precompiled chunk';
  if (differs(5)) return 'version mismatch in precompiled chunk';
  if (differs(LUA_HEADER.length)) return 'format mismatch in precompiled chunk';
  if (differs(VERSION_AT))
    return 'precompiled chunk is from luac or another Lua, not from ravic; load its source instead';
  if (chunk.length < BODY_AT) return 'truncated precompiled chunk';
  const version = chunk.charCodeAt(VERSION_AT);
  if (version !== FORMAT_VERSION) {
    return `precompiled chunk has format version ${version}, but this ravic reads version ${FORMAT_VERSION}`;
  }
  const header = new DataView(toByteArray(chunk.slice(VERSION_AT + 1, BODY_AT)).buffer);
  const end = BODY_AT + header.getUint32(0, true);
  if (chunk.length < end) return 'truncated precompiled chunk';
  return checksum(chunk.slice(BODY_AT, end)) === header.getUint32(4, true)
    ? undefined
    : 'corrupted precompiled chunk (wrong checksum)';
}

class Reader {
  private readonly chunk: string;
  private offset = BODY_AT;

  constructor(chunk: string) {
    this.chunk = chunk;
  }

  /** The properties are evaluated, and so read, in the order in which they stand here. */
  prototype(source: string): Prototype {
    return {
      source,
      firstLine: this.integer(),
      lastLine: this.integer(),
      parameterCount: this.integer(),
      isVararg: this.flag(),
      registerCount: this.integer(),
      code: this.list(() => this.integer()),
      liveRegisters: this.list(() => this.integer()),
      lines: this.list(() => this.integer()),
      constants: this.list(() => this.constant()),
      templates: this.list(() => this.list(() => (this.constant() as string | undefined) ?? null)),
      checks: this.list(() => ({
        type: this.type(),
        role: CHECK_ROLES[this.integer()],
        subject: this.text(),
      })),
      children: this.list(() => this.prototype(source)),
      upvalues: this.list(() => ({ ...this.variable(), isRegister: this.flag(), index: this.integer() })),
      locals: this.list(() => ({ ...this.variable(), ...this.range() })),
      cleanups: this.list(() => ({ isClose: this.flag(), ...this.range() })),
    };
  }

  text(): string {
    return this.take(this.integer());
  }

  private take(length: number): string {
    this.offset += length;
    return this.chunk.slice(this.offset - length, this.offset);
  }

  private integer(): number {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = this.chunk.charCodeAt(this.offset++);
      value |= (byte & 127) << shift;
    }
    return (value >>> 1) ^ -(value & 1);
  }

  private flag(): boolean {
    return this.integer() !== 0;
  }

  private list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.integer(); count > 0; count--) items.push(read());
    return items;
  }

  private constant(): Constant {
    const tag: ConstantTag = this.integer();
    if (tag === ConstantTag.String) return this.text();
    if (tag < ConstantTag.Integer) return tag === ConstantTag.Nil ? undefined : tag === ConstantTag.True;
    const view = new DataView(toByteArray(this.take(8)).buffer);
    return tag === ConstantTag.Integer ? integer(view.getBigInt64(0, true)) : float(view.getFloat64(0, true));
  }

  private variable(): VariableInfo {
    return { name: this.text(), isConstant: this.flag(), type: this.flag() ? this.type() : null };
  }

  private type(): RuntimeType {
    return { kind: TYPE_KINDS[this.integer()], allowsNil: this.flag(), name: this.text() };
  }

  private range(): { register: number; startPc: number; endPc: number } {
    return { register: this.integer(), startPc: this.integer(), endPc: this.integer() };
  }
}
