/** The rows in which libraries are declared, and their rendering as annotated Lua. */

/**
 * The path is a global, `table.field` or `Class:method`. The type is one of:
 * - `<T>(a: T, b?: integer, ...: any): T, string` for a function, whose `<T>` and results are optional;
 * - `class Name` for a table whose fields follow, or `local class Name` for one that is no global;
 * - any other type of an annotation, for a value.
 */
export type Declaration = readonly [path: string, type: string, summary: string, ...overloads: string[]];

const SIGNATURE = /^(?:<(.+?)>)?\((.*)\)(?:: (.+))?$/;
export const CLASS = /^(local )?class (.+)$/;

/** Splits at the commas that are in no brackets. */
function splitList(list: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < list.length; at++) {
    if ('(<{'.includes(list[at])) depth++;
    else if (')>}'.includes(list[at])) depth--;
    else if (list[at] === ',' && depth === 0) {
      items.push(list.slice(start, at));
      start = at + ', '.length;
    }
  }
  return list === '' ? items : [...items, list.slice(start)];
}

function functionLines(path: string, signature: RegExpExecArray, overloads: readonly string[]): string[] {
  const [, generics, parameterList, resultList = ''] = signature;
  const parameters = splitList(parameterList);
  const names = parameters.map((parameter) => parameter.replace(/\??:.*/, ''));
  return [
    ...(generics === undefined ? [] : [`---@generic ${generics}`]),
    ...parameters.map((parameter) => `---@param ${parameter.replace(':', '')}`),
    ...splitList(resultList).map((result) => `---@return ${result}`),
    ...overloads.map((overload) => `---@overload fun${overload}`),
    `function ${path}(${names.join(', ')}) end`,
  ];
}

function linesOf([path, type, , ...overloads]: Declaration): string[] {
  const signature = SIGNATURE.exec(type);
  if (signature !== null) return functionLines(path, signature, overloads);
  const table = CLASS.exec(type);
  if (table !== null) return [`---@class ${table[2]}`, `${table[1] ?? ''}${path} = {}`];
  return [`---@type ${type}`, `${path} = nil`];
}

export function renderDeclarations(declarations: readonly Declaration[]): string {
  const entries = declarations.map((row) => [`---${row[2]}`, ...linesOf(row)].join('\n'));
  return `---@meta\n\n${entries.join('\n\n')}\n`;
}

export function globalNamesIn(declarations: readonly Declaration[]): string[] {
  return declarations.flatMap(([path, type]) =>
    /[.:]/.test(path) || type.startsWith('local ') ? [] : [path],
  );
}

/** Globals of another program's API, which are known by name only. */
export function untyped(names: string, summary: string): Declaration[] {
  return names.split(' ').map((name) => [name, 'any', summary]);
}
