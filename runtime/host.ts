/**
 * Everything that the runtime needs from the world. A function that lacks its part of the host is left out
 * of its library. Strings hold bytes, as Lua's do, and an operation that fails throws a `SystemError`.
 */
export interface Host {
  readonly stdin?: HostFile;
  /** Where `print` writes. Without it there is no `io` library. */
  readonly stdout?: HostFile;
  readonly stderr?: HostFile;
  readonly files?: FileSystem;
  readonly directories?: Directories;
  readonly shell?: Shell;
  readonly clock?: Clock;
  readonly sampler?: Sampler;
  environmentVariable?(name: string): string | undefined;
  /** Bytes that the program can still allocate, where the platform tells. */
  availableMemory?(): number;
  /** Frees now what the platform's own collector would free later. It is slow. */
  reclaimMemory?(): void;
  /** Writes out what every open file still holds back. It never fails. */
  flush?(): void;
}

/** A stream, with whatever buffering it needs. The simplest has only `write`. */
export interface HostFile {
  readonly reader?: Reader;
  write(bytes: string): void;
  flush?(): void;
  /** Gives the new position, counted from the start. */
  seek?(origin: SeekOrigin, offset: number): number;
  setBuffering?(buffering: Buffering, size: number | undefined): void;
  /** A pipe waits for its command, and tells how that ended. */
  close?(): ExitStatus | undefined;
}

/** At the end of the file, each method gives the empty string. */
export interface Reader {
  /** Gives fewer bytes only at the end of the file. `count` may be infinite. */
  read(count: number): string;
  /** Includes the line feed, if there is one. */
  readLine(): string;
  /** The next byte, which stays unread. */
  peek(): string;
}

export type SeekOrigin = 'set' | 'cur' | 'end';
export type Buffering = 'no' | 'full' | 'line';
/** As for C's `fopen`. */
export type OpenMode = 'r' | 'w' | 'a' | 'r+' | 'w+' | 'a+';

export interface FileSystem {
  open(path: string, mode: OpenMode): HostFile;
  /** A file for reading and writing that is gone once it is closed. */
  openTemporary(): HostFile;
  /** Creates an empty file under a new name, and gives its path. */
  createTemporary(): string;
  /** Removes a file or an empty directory. */
  remove(path: string): void;
  rename(from: string, to: string): void;
}

/** What the `lfs` module needs beyond a `FileSystem`. Times are seconds since 1970 began in UTC. */
export interface Directories {
  current(): string;
  change(path: string): void;
  /** The names in a directory, without `.` and `..`. */
  list(path: string): string[];
  create(path: string): void;
  remove(path: string): void;
  status(path: string, followsLinks: boolean): FileStatus;
  setTimes(path: string, access: number, modification: number): void;
  link(target: string, path: string, isSymbolic: boolean): void;
  linkTarget(path: string): string;
}

/** The fields of POSIX's `struct stat`. */
export type FileStatus = Readonly<
  Record<
    | 'mode'
    | 'dev'
    | 'ino'
    | 'nlink'
    | 'uid'
    | 'gid'
    | 'rdev'
    | 'access'
    | 'modification'
    | 'change'
    | 'size'
    | 'blocks'
    | 'blksize',
    bigint
  >
>;

export interface ExitStatus {
  readonly cause: 'exit' | 'signal';
  readonly code: number;
}

export interface Shell {
  execute(command: string): ExitStatus;
  /** Starts a command, and gives a pipe from its output or to its input. */
  openPipe(command: string, mode: 'r' | 'w'): HostFile;
}

/** Times are whole seconds since 1970 began in UTC. */
export interface Clock {
  now(): number;
  processorSeconds(): number;
  /** Seconds by which local time is ahead of UTC. */
  utcOffset(time: number): number;
  /** Such as `CET`. */
  zoneName(time: number): string;
}

/** Reads the cells of a `StackMirror` from another thread, until the function that it gives is called. */
export type Sampler = (cells: Int32Array, intervalMs: number) => () => Samples;

/** Times are on the clock of `performance.now`. */
export interface Samples {
  readonly start: number;
  /** The distinct stacks. Stack 0 is empty; each other is an earlier one, its parent, with one more place. */
  readonly parents: readonly number[];
  readonly places: readonly number[];
  /** For each sample. */
  readonly stacks: readonly number[];
  readonly times: readonly number[];
}

/** A failure that Lua programs see as C's `strerror` and `errno`. */
export class SystemError {
  readonly message: string;
  readonly code: number;

  constructor(message: string, code: number) {
    this.message = message;
    this.code = code;
  }
}

/** Ends the program. No `pcall` catches it; it reaches whoever started the engine. */
export class ExitRequest {
  readonly code: number;
  /** Finalizers are to run first. */
  readonly closeState: boolean;

  constructor(code: number, closeState: boolean) {
    this.code = code;
    this.closeState = closeState;
  }
}
