/** The names of the files that settings come from. */
import { nameOf } from '../project/file-system.ts';

export const CONFIGURATION_NAME = 'ravic.json';
export const GITIGNORE_NAME = '.gitignore';
export const LUACHECKRC_NAME = '.luacheckrc';
/** LuaLS reads only the first of these that exists. */
export const LUARC_NAMES = ['.luarc.json', '.luarc.jsonc'];
export const EMMYRC_NAME = '.emmyrc.json';
export const SELENE_NAME = 'selene.toml';
export const FOREIGN_NAMES = [LUACHECKRC_NAME, ...LUARC_NAMES, EMMYRC_NAME, SELENE_NAME];

export const BUSTED_NAME = '.busted';
export const NGINX_NAME = 'nginx.conf';
/** What Neovim's plugin managers leave in a personal configuration. */
export const NEOVIM_LOCK_NAMES = ['lazy-lock.json', 'nvim-pack-lock.json'];
export const ROCKSPEC_EXTENSION = '.rockspec';

/** A standard library of selene can have any name. */
const STANDARD_EXTENSIONS = ['.toml', '.yml', '.yaml'];
const SETTINGS_NAMES = [CONFIGURATION_NAME, GITIGNORE_NAME, ...FOREIGN_NAMES];
const TELLING_NAMES = [BUSTED_NAME, NGINX_NAME, ...NEOVIM_LOCK_NAMES];

/** Whether a file holds settings, and so is no source to check. */
export function isSettingsFile(path: string): boolean {
  return (
    SETTINGS_NAMES.includes(nameOf(path)) || STANDARD_EXTENSIONS.some((extension) => path.endsWith(extension))
  );
}

/** Whether a change to a file of this name can change settings. */
export function bearsOnSettings(path: string): boolean {
  return isSettingsFile(path) || TELLING_NAMES.includes(nameOf(path)) || path.endsWith(ROCKSPEC_EXTENSION);
}

/** The same files as globs, for an editor that watches them. */
export const SETTINGS_GLOBS: readonly string[] = [
  ...[...SETTINGS_NAMES, ...TELLING_NAMES].map((name) => `**/${name}`),
  ...[...STANDARD_EXTENSIONS, ROCKSPEC_EXTENSION].map((extension) => `**/*${extension}`),
];
