import { fromByteArray } from '../values/bytes.ts';
import { isInteger, toDouble } from '../values/numbers.ts';
import { checksum, ConstantTag, FORMAT_VERSION, LUA_HEADER, MARK } from './chunk-format.ts';
import {
  CHECK_ROLES,
  TYPE_KINDS,
  type Constant,
  type Prototype,
  type RuntimeType,
  type VariableInfo,
} from './prototype.ts';

/** `string.dump`. Stripping drops names and lines, but keeps types, which the debug library must honour. */
export function dump(prototype: Prototype, strip: boolean): string {
  const writer = new Writer(strip);
  writer.text(strip ? '=?' : prototype.source);
  writer.prototype(prototype);
  const body = fromByteArray(Uint8Array.from(writer.bytes));
  return (
    LUA_HEADER + MARK + String.fromCharCode(FORMAT_VERSION) + word(body.length) + word(checksum(body)) + body
  );
}

function word(value: number): string {
  return String.fromCharCode(value & 255, (value >> 8) & 255, (value >> 16) & 255, value >>> 24);
}

class Writer {
  readonly bytes: number[] = [];
  private readonly strip: boolean;

  constructor(strip: boolean) {
    this.strip = strip;
  }

  prototype(prototype: Prototype): void {
    const { firstLine, lastLine, parameterCount, isVararg, registerCount } = prototype;
    this.integers(firstLine, lastLine, parameterCount, Number(isVararg), registerCount);
    for (const list of [prototype.code, prototype.liveRegisters, this.strip ? [] : prototype.lines]) {
      this.list(list, (value) => this.integer(value));
    }
    this.list(prototype.constants, (constant) => this.constant(constant));
    this.list(prototype.templates, (template) =>
      this.list(template, (key) => this.constant(key ?? undefined)),
    );
    this.list(prototype.checks, ({ type, role, subject }) => {
      this.type(type);
      this.integer(CHECK_ROLES.indexOf(role));
      this.text(this.strip ? '?' : subject);
    });
    this.list(prototype.children, (child) => this.prototype(child));
    this.list(prototype.upvalues, (upvalue) => {
      this.variable(upvalue);
      this.integers(Number(upvalue.isRegister), upvalue.index);
    });
    this.list(prototype.locals, (local) => {
      this.variable(local);
      this.integers(local.register, local.startPc, local.endPc);
    });
    this.list(prototype.cleanups, ({ isClose, register, startPc, endPc }) => {
      this.integers(Number(isClose), register, startPc, endPc);
    });
  }

  text(text: string): void {
    this.integer(text.length);
    for (let index = 0; index < text.length; index++) this.bytes.push(text.charCodeAt(index));
  }

  /** Seven bits a byte, low first, with the sign in the lowest bit. */
  private integer(value: number): void {
    let rest = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; rest >= 128; rest >>>= 7) this.bytes.push((rest & 127) | 128);
    this.bytes.push(rest);
  }

  private integers(...values: number[]): void {
    for (const value of values) this.integer(value);
  }

  private list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.integer(items.length);
    for (const item of items) write(item);
  }

  private constant(constant: Constant): void {
    if (constant === undefined) return this.integer(ConstantTag.Nil);
    if (typeof constant === 'boolean') return this.integer(constant ? ConstantTag.True : ConstantTag.False);
    if (typeof constant === 'string') {
      this.integer(ConstantTag.String);
      return this.text(constant);
    }
    const view = new DataView(new ArrayBuffer(8));
    if (isInteger(constant) && typeof constant !== 'object') view.setBigInt64(0, BigInt(constant), true);
    else view.setFloat64(0, toDouble(constant), true);
    this.integer(isInteger(constant) ? ConstantTag.Integer : ConstantTag.Float);
    this.bytes.push(...new Uint8Array(view.buffer));
  }

  private variable({ name, type, isConstant }: VariableInfo): void {
    this.text(this.strip ? '' : name);
    this.integers(Number(isConstant), Number(type !== null));
    if (type !== null) this.type(type);
  }

  private type({ kind, allowsNil, name }: RuntimeType): void {
    this.integers(TYPE_KINDS.indexOf(kind), Number(allowsNil));
    this.text(name);
  }
}
