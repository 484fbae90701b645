/** Finds the engines to measure, and asks each what kind of Lua it runs. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import type { BenchmarkFile } from './benchmark-file.ts';
import { EngineFailure, withProcess } from './engine-process.ts';
import type { Dialect, ProgramFolder } from './programs.ts';

export const SUBJECT = 'ravic';
export const INTERPRETER = 'interpreter';

const PACKAGES = ['fengari', 'wasmoon'];
const BINARIES = ['lua5.3', 'lua5.4', 'luajit', 'ravi'];
export const PEER_NAMES = [INTERPRETER, ...PACKAGES, ...BINARIES, 'javascript'];

const PROBE_TIMEOUT_SECONDS = 20;

export interface Engine {
  readonly name: string;
  readonly version: string;
  /** Lua 5.3's integers. Without them, a correct engine may get another result. */
  readonly integerBits: 0 | 32 | 64;
  /** Starts a process that serves the file. Throws an `EngineFailure` if the engine cannot take it. */
  commandFor(file: BenchmarkFile): string[];
}

export interface MissingEngine {
  readonly name: string;
  readonly problem: string;
}

export interface Installation {
  /** The path of `ravic.cjs`. */
  readonly entryPoint: string;
  readonly version: string;
}

/** A failure of ours fails the run; a peer's does not. */
export function isOurs(name: string): boolean {
  return name === SUBJECT || name === INTERPRETER;
}

export function isPath(peer: string): boolean {
  return basename(peer) !== peer;
}

export class EngineFinder {
  private readonly host: string[];

  constructor(
    private readonly installation: Installation,
    private readonly programs: ProgramFolder,
  ) {
    this.host = [process.execPath, join(dirname(installation.entryPoint), 'bench-host.cjs')];
  }

  ours(name: string): Engine {
    const { entryPoint, version } = this.installation;
    const run = [process.execPath, entryPoint, 'run', name === INTERPRETER ? '--jit=off' : '--jit=auto'];
    return {
      name,
      version: `ravic ${version}`,
      integerBits: 64,
      commandFor: (file) => [...run, this.programs.pathFor(file, 'ravic')],
    };
  }

  /** `peer` is one of `PEER_NAMES` or a path. */
  async find(peer: string, name: string): Promise<Engine | MissingEngine> {
    if (isOurs(peer)) return this.ours(peer);
    if (peer === 'javascript') return this.javaScript();
    try {
      return await this.probe(
        name,
        PACKAGES.includes(peer) ? this.hosted(peer) : (path): string[] => [peer, path],
      );
    } catch (error) {
      if (!(error instanceof EngineFailure)) throw error;
      return { name, problem: error.message.endsWith('(ENOENT)') ? 'not installed' : error.message };
    }
  }

  private javaScript(): Engine {
    return {
      name: 'javascript',
      version: `Node ${process.versions.node}`,
      integerBits: 64,
      commandFor: ({ path }): string[] => {
        const stem = path.replace(/\.(lua|ravi)$/, '');
        const twin = ['.js', '.mjs', '.cjs'].map((extension) => stem + extension).find(existsSync);
        if (twin === undefined) throw new EngineFailure(`there is no ${basename(stem)}.js`);
        return [...this.host, 'javascript', resolve(twin)];
      },
    };
  }

  /** The user's project comes first, then the one that holds ravic. */
  private hosted(name: string): (program: string) => string[] {
    for (const origin of [resolve('package.json'), this.installation.entryPoint]) {
      try {
        const packagePath = createRequire(origin).resolve(name);
        return (program) => [...this.host, name, program, packagePath];
      } catch {
        continue;
      }
    }
    throw new EngineFailure(`not installed; try 'npm install --save-dev ${name}'`);
  }

  private async probe(name: string, command: (program: string) => string[]): Promise<Engine> {
    const description = await withProcess(
      command(this.programs.probePath()),
      PROBE_TIMEOUT_SECONDS,
      (probe) => probe.describe(),
    );
    const [version, bits, kind] = description.split('\n');
    const integerBits = Number(bits) as Engine['integerBits'];
    const dialect: Dialect = kind !== 'lua' ? 'ravi' : integerBits === 0 ? 'floats-only' : 'lua';
    return {
      name,
      version:
        kind === 'lua' ? version : `${version}, ${kind === 'ravi-jit' ? 'JIT on' : 'built without a JIT'}`,
      integerBits,
      commandFor: (file) => command(this.programs.pathFor(file, dialect)),
    };
  }
}
