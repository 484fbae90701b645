/** What stands for each type in a peer's dialect: an annotation, a conversion, a default value. */
import { arrayElementOf, type Guarantee } from '../types/guarantee.ts';

/** `lua` has integers and floats, as from 5.3 on; `floats-only` is Lua 5.1, 5.2 and LuaJIT. */
export type ErasedDialect = 'ravi' | 'lua' | 'floats-only';

/** The text to put before and after an expression. */
export type Wrapper = readonly [before: string, after: string];

/** Ravi's spelling of a type, if it has the type. */
export function raviAnnotation(type: Guarantee): string | undefined {
  switch (type.kind) {
    case 'string':
    case 'closure':
      return type.kind;
    case 'named':
      return type.name;
    case 'any':
    case 'nil':
    case 'boolean':
      return undefined;
    default:
      return type.allowsNil ? undefined : type.kind;
  }
}

export function defaultValue({ kind, allowsNil }: Guarantee): string {
  if (allowsNil) return 'nil';
  return kind === 'integer' ? '0' : kind === 'number' ? '0.0' : kind === 'boolean' ? 'false' : 'nil';
}

/** Turns a value of the type `found` into what a `target` holds. Checks are not kept: ravic makes them. */
export function numberConversion(
  target: Guarantee,
  found: Guarantee,
  dialect: ErasedDialect,
): Wrapper | undefined {
  const { kind } = target;
  if (kind !== 'integer' && kind !== 'number') return undefined;
  if (dialect === 'floats-only' || found.kind === kind || found.kind === 'nil') return undefined;
  if (target.allowsNil) return [`__erased.${kind}((`, '))'];
  // Ravi refuses to cast a constant.
  if (dialect === 'ravi' && found.kind === 'any') return [`@${kind}(`, ')'];
  // Operators, since a call would slow the peer down more. A product keeps the sign of -0.0.
  return ['(', kind === 'integer' ? ')|0' : ')*1.0'];
}

/** Turns a table constructor into the array that `target` asks for. */
export function arrayConversion(target: Guarantee, dialect: ErasedDialect): Wrapper | undefined {
  const element = arrayElementOf(target);
  if (element === undefined) return undefined;
  return dialect === 'ravi' ? [`@${target.kind} `, ''] : [`__erased.${element.kind}s(`, ')'];
}
