/** TypeScript declarations for a library. They follow the conversions of `src/engine/`, and import nothing. */
import { decodeText } from '../../runtime/values/bytes.ts';
import type { TableGuarantee, Guarantee } from '../types/guarantee.ts';
import { namedExports, type Shape, type Signature } from './exports.ts';

/** Lua takes more kinds of value than it gives. */
type Direction = 'toLua' | 'fromLua';

const SPELLINGS: Readonly<Record<Exclude<Guarantee['kind'], 'table'>, Record<Direction, string>>> = {
  any: { toLua: 'unknown', fromLua: 'unknown' },
  named: { toLua: 'object', fromLua: 'object' },
  nil: { toLua: 'undefined', fromLua: 'undefined' },
  boolean: { toLua: 'boolean', fromLua: 'boolean' },
  integer: { toLua: 'number | bigint', fromLua: 'number | bigint' },
  number: { toLua: 'number', fromLua: 'number' },
  string: { toLua: 'string | Uint8Array', fromLua: 'string' },
  closure: { toLua: '((...args: never[]) => unknown)', fromLua: '((...args: unknown[]) => unknown)' },
  'integer[]': { toLua: 'Int32Array | BigInt64Array', fromLua: 'Array<number | bigint>' },
  'number[]': { toLua: 'Float64Array', fromLua: 'number[]' },
};

/** Names that Lua allows for a parameter and a TypeScript module does not. */
const RESERVED = new Set(
  `arguments await case catch class const continue debugger default delete enum eval export extends finally
  implements import instanceof interface let new null package private protected public static super switch this
  throw try typeof var void with yield`.split(/\s+/),
);

function spellTable({ key, value }: TableGuarantee, direction: Direction): string {
  const element = spell(value, direction);
  if (key.kind === 'string') return `Record<string, ${element}>`;
  if (key.kind !== 'integer') return 'object';
  // An empty or sparse table arrives as a plain object, so it may have no `length`.
  return `Readonly<Record<number, ${element}>>`;
}

function spell(type: Guarantee, direction: Direction): string {
  const spelling = type.kind === 'table' ? spellTable(type, direction) : SPELLINGS[type.kind][direction];
  if (!type.allowsNil || type.kind === 'any' || type.kind === 'nil') return spelling;
  return `${spelling} | ${direction === 'toLua' ? 'null | undefined' : 'undefined'}`;
}

function spellSignature({ parameters, rest, results }: Signature): string {
  const taken = new Set<string>();
  const unique = (wanted: string): string => {
    let name = wanted;
    while (RESERVED.has(name) || taken.has(name)) name += '_';
    taken.add(name);
    return name;
  };
  const lastRequired = parameters.findLastIndex(({ type }) => !type.allowsNil);
  const list = parameters.map(
    ({ name, type }, index) => `${unique(name)}${index > lastRequired ? '?' : ''}: ${spell(type, 'toLua')}`,
  );
  if (rest !== undefined) list.push(`...${unique('rest')}: Array<${spell(rest, 'toLua')}>`);
  return `(${list.join(', ')}) => ${results?.[0] === undefined ? 'unknown' : spell(results[0], 'fromLua')}`;
}

function spellShape(shape: Shape, indent: string): string {
  if (shape.kind === 'function') return spellSignature(shape);
  if (shape.kind === 'value') return spell(shape.type, 'fromLua');
  const inner = `${indent}  `;
  const fields = [...shape.fields].map(
    ([key, field]) => `${inner}${JSON.stringify(decodeText(key))}: ${spellShape(field, inner)};\n`,
  );
  return `{\n${fields.join('')}${indent}}`;
}

export function writeDeclarations(shape: Shape): string {
  const named = namedExports(shape).map(
    (name) => `declare const $${name}: (typeof library)["${name}"];\nexport { $${name} as ${name} };\n`,
  );
  return `declare const library: ${spellShape(shape, '')};\nexport default library;\n${named.join('')}`;
}
