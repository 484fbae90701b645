import { MAX_STRING_LENGTH } from '../../../runtime/limits.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind } from '../guards.ts';
import { INT32, safeInteger, tagged, type Known } from '../known.ts';
import type { Intrinsics } from './intrinsics.ts';

export const STRING_INTRINSICS: Intrinsics = {
  'string.byte': byte,
  'string.char': (emitter, args) => {
    const codes = args.map((value) => asInteger(emitter, asInteger(emitter, value, INT32), [0, 255]).code);
    return tagged(emitter.define(`String.fromCharCode(${codes.join(', ')})`), Kind.String);
  },
  'string.len': (emitter, args) => {
    if (args.length === 0) return undefined;
    return safeInteger(emitter.define(`${asKind(emitter, args[0], Kind.String).code}.length`), [
      0,
      MAX_STRING_LENGTH,
    ]);
  },
  'string.sub': (emitter, args) => {
    if (args.length < 2 || args.length > 3) return undefined;
    const text = asKind(emitter, args[0], Kind.String).code;
    const first = asInteger(emitter, args[1], INT32).code;
    const isSingle = args[2] === args[1];
    const last = isSingle ? first : args.length === 2 ? '-1' : asInteger(emitter, args[2], INT32).code;
    const general = `${emitter.support('substring')}(${text}, ${first}, ${last})`;
    const expression = isSingle
      ? `${first} > 0 && ${first} <= ${text}.length ? ${text}[${first} - 1] : ${general}`
      : general;
    return tagged(emitter.define(expression), Kind.String);
  },
};

/** For one position. Past the end there is no result, which only a caller that wants one can take for nil. */
function byte(emitter: Emitter, args: readonly Known[], wanted: number | undefined): Known | undefined {
  const mayMiss = emitter.distrust > 0;
  if (args.length === 0 || (args.length > 2 && args[2] !== args[1]) || (mayMiss && wanted !== 1))
    return undefined;
  const text = asKind(emitter, args[0], Kind.String).code;
  const position = args.length === 1 ? '1' : asInteger(emitter, args[1], INT32).code;
  const code = `${text}.charCodeAt(${position} - 1)`;
  const isPastEnd = `${position} > ${text}.length`;
  emitter.failIf(mayMiss ? `${position} < 1` : `${position} < 1 || ${isPastEnd}`);
  if (mayMiss) return tagged(emitter.define(`${isPastEnd} ? undefined : ${code}`), Kind.Int32 | Kind.Nil);
  return safeInteger(emitter.define(code), [0, 255]);
}
