/** Any value on one line of bounded length. No Lua code runs, so `__tostring` has no say. */
import { shortSource } from '../../../runtime/bytecode/prototype.ts';
import { Closure, Native } from '../../../runtime/values/functions.ts';
import { numberToString } from '../../../runtime/values/number-text.ts';
import { isInteger, isNumber, toDouble, type LuaNumber } from '../../../runtime/values/numbers.ts';
import { Thread } from '../../../runtime/values/thread.ts';
import { isAnyTable, type AnyTable, type LuaObject, type Value } from '../../../runtime/values/value.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { compareKeys, keysBeyond, kindOf, listLength, valueOf } from './contents.ts';
import { quote, quotePart } from './quote.ts';
import { KEYWORDS } from '../../syntax/keywords.ts';

export const DEFAULT_WIDTH = 200;
const MAX_DEPTH = 12;
/** A string gets this many bytes even when the line is full. */
const LEAST_TEXT = 24;
const IDENTIFIER = /^[A-Za-z_]\w{0,63}$/;

export function isFieldName(key: Value): key is string {
  return typeof key === 'string' && IDENTIFIER.test(key) && !KEYWORDS.has(key);
}

/** With as many digits as it takes to tell a float from its neighbours. */
function showNumber(number: LuaNumber): string {
  const usual = numberToString(number);
  if (isInteger(number)) return usual;
  const double = toDouble(number);
  if (Number.isNaN(double)) return 'nan';
  if (!Number.isFinite(double) || Number(usual) === double) return usual;
  return String(double).replace(/^-?\d+$/, '$&.0');
}

function unquoted(text: string): string {
  return quote(text.slice(0, 64)).slice(1, -1);
}

/** As `tostring` without `__tostring`, but a function also says where it is from. */
export function showIdentity(vm: Vm, object: LuaObject): string {
  if (object instanceof Native) return `function: ${object.name}`;
  const address = vm.addressOf(object);
  if (object instanceof Thread) return `thread: ${address}`;
  if (object instanceof Closure) {
    const { source, firstLine } = object.routine.prototype;
    return `function: ${address} (${unquoted(shortSource(source))}:${firstLine})`;
  }
  const name = object.metatable?.getField('__name');
  return `${typeof name === 'string' ? unquoted(name) : isAnyTable(object) ? 'table' : 'userdata'}: ${address}`;
}

class Line {
  text = '';
  private readonly enclosing: AnyTable[] = [];

  constructor(
    private readonly vm: Vm,
    private readonly width: number,
  ) {}

  add(value: Value): void {
    if (isAnyTable(value)) this.addTable(value);
    else if (typeof value === 'string') this.addString(value);
    else if (isNumber(value)) this.text += showNumber(value);
    else this.text += typeof value === 'object' ? showIdentity(this.vm, value) : String(value ?? 'nil');
  }

  private addString(value: string): void {
    const room = Math.max(this.width - this.text.length, LEAST_TEXT);
    this.text += value.length <= room ? quote(value) : `${quotePart(value, 0, room)} (${value.length} bytes)`;
  }

  private addTable(table: AnyTable): void {
    if (this.enclosing.includes(table)) return void (this.text += '<cycle>');
    const name = table.metatable?.getField('__name');
    if (typeof name === 'string') this.text += `${unquoted(name)} `;
    else if (kindOf(table) !== 'table') this.text += `@${kindOf(table)} `;
    const length = listLength(table);
    const keys = keysBeyond(table, length).sort(compareKeys);
    const count = length + keys.length;
    if (count === 0) return void (this.text += '{}');
    if (this.enclosing.length === MAX_DEPTH || this.isFull) return void (this.text += '{...}');
    this.enclosing.push(table);
    for (let index = 0; index < count; index++) {
      this.text += index === 0 ? '{ ' : ', ';
      if (index > 0 && this.isFull) {
        this.text += `... ${count - index} more`;
        break;
      }
      if (index >= length) this.addKey(keys[index - length]);
      this.add(valueOf(table, index < length ? index + 1 : keys[index - length]));
    }
    this.text += ' }';
    this.enclosing.pop();
  }

  private addKey(key: Value): void {
    if (isFieldName(key)) return void (this.text += `${key} = `);
    this.text += '[';
    this.add(key);
    this.text += '] = ';
  }

  private get isFull(): boolean {
    return this.text.length >= this.width;
  }
}

/** Gives bytes. Past `width`, the rest of each open table is only counted. */
export function show(vm: Vm, value: Value, width = DEFAULT_WIDTH): string {
  const line = new Line(vm, width);
  line.add(value);
  return line.text;
}
