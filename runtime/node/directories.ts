import {
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  rmdirSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import type { Directories, FileStatus } from '../host.ts';
import { decodeText } from '../values/bytes.ts';
import { beforeZero, nativePath } from './file-system.ts';
import { systemCall } from './system-errors.ts';

/** LuaFileSystem's choice, before the umask. */
const DIRECTORY_PERMISSIONS = 0o775;
/** The range of a JavaScript date. */
const MAX_SECONDS = 8.64e12;

export const NODE_DIRECTORIES: Directories = {
  // `process.cwd` remembers its answer, and would spoil a name that is not UTF-8.
  current: () => systemCall(() => realpathSync.native('.', 'latin1')),
  change: (path) => systemCall(() => process.chdir(decodeText(beforeZero(path)))),
  list: (path) => systemCall(() => readdirSync(nativePath(path), 'latin1')),
  create: (path) => systemCall(() => void mkdirSync(nativePath(path), DIRECTORY_PERMISSIONS)),
  remove: (path) => systemCall(() => rmdirSync(nativePath(path))),
  status,
  setTimes: (path, access, modification) =>
    systemCall(() => utimesSync(nativePath(path), toDate(access), toDate(modification))),
  link: (target, path, isSymbolic) =>
    systemCall(() => (isSymbolic ? symlinkSync : linkSync)(nativePath(target), nativePath(path))),
  linkTarget: (path) => systemCall(() => readlinkSync(nativePath(path), 'latin1')),
};

function status(path: string, followsLinks: boolean): FileStatus {
  const stat = followsLinks ? statSync : lstatSync;
  const { mode, dev, ino, nlink, uid, gid, rdev, size, blocks, blksize, atimeMs, mtimeMs, ctimeMs } =
    systemCall(() => stat(nativePath(path), { bigint: true }));
  const times = { access: atimeMs / 1000n, modification: mtimeMs / 1000n, change: ctimeMs / 1000n };
  return { mode, dev, ino, nlink, uid, gid, rdev, ...times, size, blocks, blksize };
}

/** Node takes a negative number of seconds for the present. */
function toDate(seconds: number): Date {
  return new Date(Math.max(-MAX_SECONDS, Math.min(seconds || 0, MAX_SECONDS)) * 1000);
}
