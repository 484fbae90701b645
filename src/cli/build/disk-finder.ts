/** Finds a build's files on disk: where `ravic run` would, and then beside the entry. */
import { basename, dirname, isAbsolute, join, parse } from 'node:path';
import { UJIT_PARTS } from '../../../runtime/lib/ujit/ujit.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import type { Table } from '../../../runtime/values/table.ts';
import type { ModuleFinder, SourceFile } from '../../build/modules.ts';
import { createVm } from '../../engine/create-vm.ts';
import { FILE_FORMS } from '../../check/project/module-paths.ts';
import { DISK, shownPath } from '../check/disk.ts';

/** The runtime opens these on demand, so they are not among the loaded modules. */
const LATE_MODULES = ['lfs', ...UJIT_PARTS.map((part) => `ujit.${part}`)];

/** An absolute path would put this machine's folders into the output, so outside the working folder it gives way. */
function portablePath(path: string, tail: string): string {
  if (!isAbsolute(path)) return path;
  const shown = shownPath(path);
  return shown.startsWith('../') || isAbsolute(shown) ? tail : shown;
}

export function entryFile(location: string, text: string): SourceFile {
  if (location === '-') return { name: 'stdin', path: 'stdin', text, location };
  const path = encodeText(portablePath(location, basename(location)));
  return { name: encodeText(parse(location).name), path, text, location };
}

export function diskFinder(entry: string): ModuleFinder {
  const { loaded } = createVm({ host: createNodeHost(), jit: 'off' });
  const searchPath = decodeText((loaded.getField('package') as Table).getField('path') as string);

  function* candidates(stem: string): Generator<{ location: string; tail: string }> {
    for (const template of searchPath.split(';').filter(Boolean)) {
      const tail = template.slice(template.lastIndexOf('/', template.indexOf('?')) + 1);
      yield { location: template.split('?').join(stem), tail: tail.split('?').join(stem) };
    }
    for (const form of FILE_FORMS) {
      const tail = form.split('?').join(stem);
      yield { location: join(dirname(entry), tail), tail };
    }
  }

  return {
    isBuiltIn: (name) => LATE_MODULES.includes(name) || loaded.getField(name) !== undefined,
    find(name): SourceFile | undefined {
      if (loaded.getField(name) !== undefined) return undefined;
      for (const { location, tail } of candidates(decodeText(name).replaceAll('.', '/'))) {
        const bytes = DISK.read(location);
        if (bytes === undefined) continue;
        return {
          name,
          path: encodeText(portablePath(location, tail)),
          text: decodeSourceFile(bytes),
          location,
        };
      }
      return undefined;
    },
  };
}
