/** Finds the file that `require` means. The answer depends on where the requiring file is, and on nothing else. */
import { childOf, nameOf, parentOf, pathBelow, SOURCE_FOLDERS } from './file-system.ts';
import type { Folders } from './folders.ts';

/** In the order in which `require` tries them. */
export const FILE_FORMS = ['?.lua', '?/init.lua', '?.ravi', '?/init.ravi'];

/** `require` gives these from `package.loaded`, whatever files there are. */
const BUILT_IN = new Set('_G coroutine debug io math os package ravi string table utf8'.split(' '));

/** Like an entry of `package.path`. The folder stands apart, since its own name may hold a `?`. */
interface Template {
  readonly folder: string;
  readonly form: string;
}

function templatesOf(folder: string): Template[] {
  return FILE_FORMS.map((form) => ({ folder, form }));
}

function configuredTemplates(path: string): Template[] {
  if (!path.includes('?')) return templatesOf(path);
  const folder = parentOf(path.slice(0, path.indexOf('?') + 1));
  return [{ folder, form: pathBelow(folder, path) ?? '' }];
}

export class ModulePaths {
  private readonly templates = new Map<string, readonly Template[]>();

  constructor(private readonly folders: Folders) {}

  /** The real path of a module. The name is text, not bytes. */
  resolve(name: string, requirer: string): string | undefined {
    if (BUILT_IN.has(name)) return undefined;
    const relative = name.split(/[./]/).filter(Boolean).join('/');
    for (const { folder, form } of this.templatesFor(requirer)) {
      const path = this.fileAt(folder, form.split('?').join(relative));
      const real = path === undefined ? undefined : this.folders.realPath(path);
      // A `json.lua` that requires "json" wraps a module from elsewhere.
      if (real !== undefined && real !== requirer) return real;
    }
    return undefined;
  }

  /** The names by which a file can require any of these modules, in order. */
  namesOf(modules: Iterable<string>, requirer: string): string[] {
    const names = new Set<string>();
    for (const path of modules) {
      for (const { folder, form } of this.templatesFor(requirer)) {
        const [, suffix] = form.split('?');
        const relative = pathBelow(folder, path);
        if (!relative?.endsWith(suffix) || nameOf(relative.slice(0, -suffix.length)) === 'init') continue;
        const name = relative.slice(form.indexOf('?'), relative.length - suffix.length).replaceAll('/', '.');
        if (this.resolve(name, requirer) === path) names.add(name);
      }
    }
    return [...names].sort();
  }

  /** Steps down by listings, so that a folder that does not exist costs no call to the system. */
  private fileAt(folder: string, relative: string): string | undefined {
    const parts = relative.split('/');
    let path = folder;
    for (const [index, part] of parts.entries()) {
      if (this.folders.list(path)?.get(part) !== (index === parts.length - 1 ? 'file' : 'folder'))
        return undefined;
      path = childOf(path, part);
    }
    return path;
  }

  private templatesFor(requirer: string): readonly Template[] {
    const folder = parentOf(requirer);
    const templates = this.templates.get(folder) ?? this.findTemplates(folder);
    this.templates.set(folder, templates);
    return templates;
  }

  private findTemplates(folder: string): Template[] {
    const { modulePaths, libraries } = this.folders.settings.searchPathsIn(folder);
    const usual = this.folders.upToRoot(folder).flatMap((above) => {
      const inner = SOURCE_FOLDERS.map((name) => childOf(above, name));
      return [above, ...inner.filter((path) => this.folders.kindOf(path) === 'folder')];
    });
    return [
      ...modulePaths.flatMap(configuredTemplates),
      ...[...new Set([...usual, ...libraries])].flatMap(templatesOf),
    ];
  }
}
