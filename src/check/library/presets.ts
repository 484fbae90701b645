/** The standard library, and the sets of further globals that a project can ask for. */
import { BASE, COROUTINE, DEBUG, PACKAGE } from './core.ts';
import { MATH, STRING, TABLE, UTF8 } from './data.ts';
import { CLASS, type Declaration, globalNamesIn, renderDeclarations, untyped } from './declaration.ts';
import { RAVI } from './ravi.ts';
import { IO, LFS, OS } from './system.ts';
import { UJIT } from './ujit.ts';
import { BEFORE_53, LUA_51, LUA_52, LUA_54, LUAJIT, OLD_MATH } from './versions.ts';

/** A `---@meta` file. */
export interface DeclarationFile {
  readonly name: string;
  readonly text: string;
}

export const STANDARD = [
  BASE,
  PACKAGE,
  COROUTINE,
  DEBUG,
  STRING,
  UTF8,
  TABLE,
  MATH,
  IO,
  OS,
  RAVI,
  UJIT,
].flat();

const BUSTED = untyped(
  'describe context insulate expose it spec test pending before_each after_each setup teardown lazy_setup ' +
    'lazy_teardown strict_setup strict_teardown finally randomize file assert spy stub mock match async done',
  'Part of the busted test framework.',
);
const RAVIC_TEST = untyped('expect property', 'Part of ravic test.');
const NEOVIM = untyped('vim', "Neovim's API.");
const LOVE = untyped('love', 'The API of the game framework.');
const OPENRESTY = untyped('ngx ndk', "OpenResty's API.");
const WHOLE_LUAJIT = [OLD_MATH, BEFORE_53, LUA_51, LUAJIT];

const PRESETS = new Map<string, readonly (readonly Declaration[])[]>([
  ['lua51', [OLD_MATH, BEFORE_53, LUA_51]],
  ['lua52', [OLD_MATH, BEFORE_53, LUA_52]],
  ['lua53', []],
  ['luajit', WHOLE_LUAJIT],
  ['lua54', [LUA_54]],
  ['busted', [BUSTED, RAVIC_TEST]],
  ['neovim', [...WHOLE_LUAJIT, NEOVIM]],
  ['love', [...WHOLE_LUAJIT, LOVE]],
  ['openresty', [...WHOLE_LUAJIT, OPENRESTY]],
]);

export const PRESET_NAMES: readonly string[] = [...PRESETS.keys()];

/** The standard library, then what each preset adds to those before it. An unknown preset adds nothing. */
function layersOf(presets: readonly string[]): [name: string, rows: readonly Declaration[]][] {
  const seen = new Set<readonly Declaration[]>();
  const layers: [string, readonly Declaration[]][] = [['standard', STANDARD]];
  for (const name of presets) {
    const groups = (PRESETS.get(name) ?? []).filter((group) => !seen.has(group));
    for (const group of groups) seen.add(group);
    if (groups.length > 0) layers.push([name, groups.flat()]);
  }
  return layers;
}

/** The standard library comes first. Later files add globals and fields, or declare a global anew. */
export function declarationsFor(presets: readonly string[]): DeclarationFile[] {
  return layersOf(presets).map(([name, rows]) => ({ name, text: renderDeclarations(rows) }));
}

/** The file that declares a built-in module, and returns it. */
export function moduleDeclaration(name: string): DeclarationFile | undefined {
  const rows = [LFS, UJIT].find((each) => each.some(([path, type]) => path === name && CLASS.test(type)));
  return rows && { name, text: `${renderDeclarations(rows)}\nreturn ${name}\n` };
}

const knownGlobals = new Map<string, ReadonlySet<string>>();

/** The standard globals with those of the presets. */
export function globalsOf(presets: readonly string[]): ReadonlySet<string> {
  const key = presets.join();
  let globals = knownGlobals.get(key);
  if (globals === undefined) {
    globals = new Set(layersOf(presets).flatMap(([, rows]) => globalNamesIn(rows)));
    knownGlobals.set(key, globals);
  }
  return globals;
}
