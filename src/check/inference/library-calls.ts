/** The library functions that do more than a signature can say. */
import type { CallSite } from './arguments.ts';
import { type Context, UNKNOWN_VALUES, type Values } from './context.ts';
import { escape, writeElement } from './fields.ts';
import { ANY, INTEGER, NEVER, NUMBER, type Type } from './model.ts';
import { printType } from './print.ts';
import { arrayOf } from './ravi-types.ts';
import { orUnknown, truthyPart, withoutLiterals, withoutNil } from './unions.ts';
import { fits } from './expectations.ts';

const DIRECTIVE = /%[-+ #0-9.]*(.)/gs;

function single(type: Type): Values {
  return { types: [type], rest: undefined };
}

function checkFormat(context: Context, { nodes, values }: CallSite): void {
  let format = nodes[0];
  if (format?.kind === 'Parenthesized') format = format.inner;
  if (format?.kind !== 'String') return;
  const directives = [...format.value.matchAll(DIRECTIVE)].filter(([, letter]) => letter !== '%');
  for (const [index, [directive, letter]] of directives.entries()) {
    const node = nodes[index + 1];
    const found = values.types[index + 1];
    const type = 'cdiouxX'.includes(letter) ? INTEGER : 'aAeEfgG'.includes(letter) ? NUMBER : ANY;
    if (node === undefined || found === undefined) return;
    if (fits(context, { name: '', type, origin: 'library', place: undefined }, found, node)) continue;
    context.report({
      code: 'format-argument-type',
      range: node,
      message: `expected ${printType(type)} for '${directive}', found ${printType(withoutLiterals(found))}`,
      suggestion: { message: found === NUMBER ? "use '%g', or round the value" : "use '%s'" },
    });
  }
}

function setMetatable(context: Context, [table = ANY, metatable = ANY]: readonly Type[]): Values {
  escape(context, table);
  if (table.kind !== 'shape') return single(ANY);
  if (table.path === context.file.path && table.parents.length === 0 && metatable.kind === 'shape') {
    const index = context.scope.fieldOf(metatable, '__index')?.type;
    const parent = index?.kind === 'shape' ? index : context.classes.get(metatable);
    if (parent !== undefined) table.parents = [parent];
  }
  return single(table);
}

function fixedArray(context: Context, site: CallSite, element: Type, lengthIndex: number): Values {
  const length = site.nodes[lengthIndex];
  const place = context.placeOf(site.node);
  const fixed = length?.kind === 'Integer' ? { length: Number(length.value), place } : undefined;
  return single({ ...arrayOf(element), fixed });
}

/** The results of the call, where its signature does not give them. */
export function callLibrary(context: Context, name: string, site: CallSite): Values | undefined {
  const { types, rest } = site.values;
  const first = withoutNil(types[0] ?? ANY);
  switch (name) {
    case 'error':
    case 'os.exit':
      return single(NEVER);
    case 'assert':
      return { types: [orUnknown(truthyPart(first))], rest: ANY };
    case 'setmetatable':
    case 'debug.setmetatable':
      return setMetatable(context, types);
    case 'require':
    case 'select':
    case 'next':
      return UNKNOWN_VALUES;
    case 'rawset':
      escape(context, first);
      return UNKNOWN_VALUES;
    case 'string.format':
      checkFormat(context, site);
      return undefined;
    case 'table.insert':
      if (
        first.kind === 'collection' &&
        rest === undefined &&
        types.length === site.nodes.length &&
        types.length > 1
      ) {
        writeElement(context, first, site.nodes[types.length - 1], types[types.length - 1]);
      }
      return undefined;
    case 'table.intarray':
      return fixedArray(context, site, INTEGER, 0);
    case 'table.numarray':
      return fixedArray(context, site, NUMBER, 0);
    case 'table.slice':
      return first.kind === 'collection' ? fixedArray(context, site, first.value, 2) : single(ANY);
    default:
      return undefined;
  }
}
