/**
 * Tells a folder's host from what is in it. The layout suggests a host, and a few of the files confirm it. Which
 * files those are follows from their names alone, so the answer is the same however the check was started.
 */
import { childOf, type EntryKind, nameOf } from '../project/file-system.ts';
import { presetsShownBy, runsLuaInNginx } from './evidence.ts';
import { NEOVIM_LOCK_NAMES, NGINX_NAME } from './file-names.ts';
import { HOST_GLOBALS } from './layer.ts';

export interface ProjectView {
  list(folder: string): ReadonlyMap<string, EntryKind> | undefined;
  /** Whether a `.gitignore` hides it. Such a file is not on every machine, so it must not count. */
  isIgnoredByGit(path: string, kind: EntryKind): boolean;
}

const MAX_SAMPLED_FILES = 12;
const MAX_SAMPLED_FOLDERS = 24;

const NEOVIM_FOLDERS = ['lua', 'plugin', 'ftplugin', 'after', 'colors'];
const GAME_FILES = ['main.lua', 'conf.lua'];
const GAME_FOLDERS = ['src', 'source', 'game'];
const NGINX_PATHS = [NGINX_NAME, `conf/${NGINX_NAME}`];
const RESTY_PATHS = ['lib/resty', 'lualib/resty'];
/** Those that are not test folders by their name alone. */
const POSSIBLE_SUITE = /^(?:t|__tests__|testing|(?:spec|test)s?(?:[-_].*)?|.*[-_](?:spec|test)s?)$/i;
/** What is in these says little about the host of the project around them. */
const ASIDE =
  /^(?:\..*|node_modules|lua_modules|vendor|deps|third.?party|3rd|contrib|examples?|docs?|spec|tests?)$/;

export class Recognition {
  /** What each file that was looked at showed. */
  private readonly shown = new Map<string, readonly string[]>();
  private readonly layouts = new Map<string, string | undefined>();

  constructor(
    private readonly view: ProjectView,
    private readonly read: (path: string) => string | undefined,
  ) {}

  /** The host for which the folder is laid out: as a Neovim plugin or configuration, a game, or a server. */
  hostByLayout(folder: string): string | undefined {
    if (!this.layouts.has(folder)) {
      const host = this.isForNeovim(folder)
        ? 'neovim'
        : this.isGame(folder)
          ? 'love'
          : this.isServer(folder)
            ? 'openresty'
            : undefined;
      this.layouts.set(folder, host);
    }
    return this.layouts.get(folder);
  }

  /** For a project's root, whose layout told nothing. Fewer files must agree if settings declare the host's global. */
  hostByContents(root: string, declaredGlobals: ReadonlySet<string>): string | undefined {
    if (GAME_FOLDERS.some((name) => this.has(root, name, 'folder') && this.isGame(childOf(root, name))))
      return 'love';
    const sample = this.sample([root], (folder) => this.hostByLayout(folder) === undefined);
    return [...HOST_GLOBALS].find(([host, global]) => {
      const count = sample.filter((path) => this.shows(path, host)).length;
      // Portable libraries declare `ngx` and `love` in order to test for them. Hardly any tests for `vim`.
      if (declaredGlobals.has(global)) return count > 0 || host === 'neovim';
      return count > 0 && count * 3 >= sample.length;
    })?.[0];
  }

  isTestSuite(folder: string): boolean {
    return (
      POSSIBLE_SUITE.test(nameOf(folder)) && this.sample([folder]).some((path) => this.shows(path, 'busted'))
    );
  }

  /** Whether a file that was looked at now shows something else. */
  isOutdatedBy(path: string): boolean {
    const former = this.shown.get(path);
    return former !== undefined && former.join() !== presetsShownBy(this.read(path) ?? '').join();
  }

  private isForNeovim(folder: string): boolean {
    if (NEOVIM_LOCK_NAMES.some((name) => this.has(folder, name, 'file'))) return true;
    const folders = NEOVIM_FOLDERS.filter((name) => this.has(folder, name, 'folder'));
    const hasInit = this.has(folder, 'init.lua', 'file');
    if (folders.length === 0 && !(hasInit && nameOf(folder) === 'nvim')) return false;
    const shows = (path: string): boolean => this.shows(path, 'neovim');
    if (hasInit && shows(childOf(folder, 'init.lua'))) return true;
    return this.sample(folders.map((name) => childOf(folder, name))).some(shows);
  }

  /** A `main.lua` may do no more than require the game, so `conf.lua` counts too. */
  private isGame(folder: string): boolean {
    const entries = GAME_FILES.filter((name) => this.has(folder, name, 'file'));
    const shows = (path: string): boolean => this.shows(path, 'love');
    return entries.includes('main.lua') && entries.some((name) => shows(childOf(folder, name)));
  }

  private isServer(folder: string): boolean {
    const runsLua = (path: string): boolean =>
      this.has(folder, path, 'file') && runsLuaInNginx(this.read(childOf(folder, path)) ?? '');
    return RESTY_PATHS.some((path) => this.has(folder, path, 'folder')) || NGINX_PATHS.some(runsLua);
  }

  /** Steps down by listings, so that what does not exist costs no call to the system. */
  private has(folder: string, relative: string, kind: EntryKind): boolean {
    const [name, ...rest] = relative.split('/');
    const wanted = rest.length > 0 ? 'folder' : kind;
    const path = childOf(folder, name);
    if (this.view.list(folder)?.get(name) !== wanted || this.view.isIgnoredByGit(path, wanted)) return false;
    return rest.length === 0 || this.has(path, rest.join('/'), kind);
  }

  private shows(path: string, preset: string): boolean {
    const shown = this.shown.get(path) ?? presetsShownBy(this.read(path) ?? '');
    this.shown.set(path, shown);
    return shown.includes(preset);
  }

  /** A few `.lua` files from the shallowest folders, taken from each folder in turn. */
  private sample(starts: readonly string[], admits: (folder: string) => boolean = () => true): string[] {
    const folders = [...starts];
    const ranked: { path: string; rank: number }[] = [];
    for (const folder of folders) {
      let rank = 0;
      for (const [name, kind] of [...(this.view.list(folder) ?? [])].sort(([left], [right]) =>
        left < right ? -1 : 1,
      )) {
        const isWanted =
          kind === 'folder'
            ? folders.length < MAX_SAMPLED_FOLDERS
            : name.endsWith('.lua') && rank < MAX_SAMPLED_FILES;
        const path = childOf(folder, name);
        if (!isWanted || ASIDE.test(name) || this.view.isIgnoredByGit(path, kind)) continue;
        if (kind === 'file') ranked.push({ path, rank: rank++ });
        else if (admits(path)) folders.push(path);
      }
    }
    return ranked
      .sort((left, right) => left.rank - right.rank)
      .slice(0, MAX_SAMPLED_FILES)
      .map(({ path }) => path);
  }
}
