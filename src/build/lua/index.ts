/** `ravic build --target lua`: one file of plain Lua, in which all that is added stands on the first line. */
import { Source } from '../../syntax/source.ts';
import { analyzeForLoad } from '../../types/analyze.ts';
import type { Support } from './conversions.ts';
import { Lowerer } from './scope-exits.ts';
import { supportCode } from './support-code.ts';

export interface SourceModule {
  readonly name: string;
  readonly path: string;
  readonly text: string;
}

/** Keeps a library's modules apart from those of the program that uses it. The loaders end its block. */
const PRIVATE_REQUIRE = `
  local require = require
  do local loaders, loaded, outer = {}, {}, require
  function require(name)
    if not loaders[name] then return outer(name) end
    if not loaded[name] then
      local module = loaders[name](name)
      loaded[name] = module == nil or module
    end
    return loaded[name]
  end`.replace(/\s+/g, ' ');

/** Takes and gives byte strings. The entry comes first, and no source has errors. */
export function bundleAsLua(modules: readonly SourceModule[], isLibrary: boolean): string {
  const support: Support = { name: unusedName(modules), used: new Set() };
  const lowerers = modules.map((module, index) => lowererOf(module, support, index === 0 && !isLibrary));
  let texts = lowerers.map((lower) => lower());
  // An array can reach code that was lowered before the first one was met.
  if (support.used.has('arrays')) texts = lowerers.map((lower) => lower());

  const preamble: string[] = [];
  const shared: string[] = [];
  if (support.used.size > 0) {
    preamble.push(`local ${support.name} = ${supportCode(support.used)};`);
    shared.push(support.name);
  }
  if (modules.length > 1) {
    if (isLibrary) shared.push('require');
    const loaders = modules.slice(1).map((module, index) => loaderOf(module, texts[index + 1], shared));
    if (isLibrary) preamble.push(PRIVATE_REQUIRE);
    else preamble.push('do local loaders = package.preload');
    preamble.push(...loaders, 'end');
  }
  // In a function of its own the entry has all of its 200 locals.
  const entry = shared.length > 0 ? `return (${asFunction(texts[0])})(...)\n` : texts[0];
  return [...preamble, entry].join(' ');
}

function unusedName(modules: readonly SourceModule[]): string {
  let name = '_ravic';
  while (modules.some(({ text }) => text.includes(name))) name += '_';
  return name;
}

function lowererOf({ path, text }: SourceModule, support: Support, isMain: boolean): () => string {
  const analysis = analyzeForLoad(new Source(text));
  if ('error' in analysis) throw new Error(`${path}:${analysis.error.line}: ${analysis.error.message}`);
  return () => {
    const lowerer = new Lowerer(text, analysis.resolution, support, isMain);
    lowerer.block(analysis.chunk.body);
    return lowerer.edits.apply();
  };
}

/** The line break ends a comment on the last line. */
function asFunction(text: string): string {
  return `function(...) ${text}${/[\r\n]$/.test(text) ? '' : '\n'}end`;
}

/** A module is a chunk of its own, so that errors name its file and its lines. */
function loaderOf({ name, path }: SourceModule, text: string, shared: readonly string[]): string {
  const isPlain = shared.length === 0;
  const source = isPlain ? text : `local ${shared} = ... return ${asFunction(text)}`;
  const chunk = `assert(load(${quote(source)}, ${quote(`@${path}`)}, "t", _ENV))`;
  return `loaders[${quote(name)}] = ${chunk}${isPlain ? '' : `(${shared})`};`;
}

function quote(bytes: string): string {
  const escape = (byte: string): string =>
    byte === '\n' ? '\\n' : `\\${String(byte.charCodeAt(0)).padStart(3, '0')}`;
  return `"${bytes.replace(/[^ -~]|["\\]/g, escape)}"`;
}
