import { closeSync, lstatSync, openSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import type { FileSystem, HostFile, OpenMode } from '../host.ts';
import { encodeText } from '../values/bytes.ts';
import { Access, BufferedFile, type PendingOutput } from './buffered-file.ts';
import { builtinModule } from './builtin-modules.ts';
import { Descriptor } from './descriptor.ts';
import { errorName, systemCall } from './system-errors.ts';

const OWNER_ONLY = 0o600;

export class NodeFileSystem implements FileSystem {
  private readonly pending: PendingOutput;

  constructor(pending: PendingOutput) {
    this.pending = pending;
  }

  open(path: string, mode: OpenMode): HostFile {
    const fd = systemCall(() => openSync(nativePath(path), mode));
    const descriptor = new Descriptor(fd, mode.startsWith('a'));
    if (mode === 'a') descriptor.noteEnd();
    const access = mode.endsWith('+') ? Access.Both : mode === 'r' ? Access.Read : Access.Write;
    return new BufferedFile(descriptor, access, this.pending);
  }

  openTemporary(): HostFile {
    const path = this.createTemporary();
    try {
      return this.open(path, 'r+');
    } finally {
      this.remove(path);
    }
  }

  createTemporary(): string {
    return systemCall(() => {
      for (;;) {
        const path = temporaryPath();
        try {
          closeSync(openSync(path, 'wx', OWNER_ONLY));
          return encodeText(path);
        } catch (thrown) {
          if (errorName(thrown) !== 'EEXIST') throw thrown;
        }
      }
    });
  }

  remove(path: string): void {
    const target = nativePath(path);
    systemCall(() => (lstatSync(target).isDirectory() ? rmdirSync(target) : unlinkSync(target)));
  }

  rename(from: string, to: string): void {
    systemCall(() => renameSync(nativePath(from), nativePath(to)));
  }
}

/** A path that is very likely unused. */
export function temporaryPath(): string {
  return `${builtinModule('node:os').tmpdir()}/lua_${Math.random().toString(36).slice(2, 10)}`;
}

/** The system sees a string only up to its first zero byte. */
export function beforeZero(bytes: string): string {
  const zero = bytes.indexOf('\0');
  return zero < 0 ? bytes : bytes.slice(0, zero);
}

export function nativePath(path: string): Buffer {
  return Buffer.from(beforeZero(path), 'latin1');
}
