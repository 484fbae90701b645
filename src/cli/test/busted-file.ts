/** `.busted`, the Lua file in which a suite written for busted says what to run. */
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { ExitRequest, type Host, type Shell } from '../../../runtime/host.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import { Table } from '../../../runtime/values/table.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { callFromHost } from '../../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import { LimitExceeded, Meter } from '../../../runtime/vm/meter.ts';
import { createVm } from '../../engine/create-vm.ts';
import { WrongCall } from '../given-options.ts';
import { reasonOf } from '../input-file.ts';
import type { Preamble } from './preamble.ts';

export const BUSTED_FILE = '.busted';
const TIME_LIMIT_MS = 2000;
/** The tables that count, the stronger first. The others are tasks, which busted runs only by name. */
const SECTIONS = ['default', '_all'];

export class BustedFile {
  readonly roots: string[];
  readonly isRecursive: boolean;
  readonly preamble: Preamble;
  readonly filters: string[];
  readonly excludedFilters: string[];
  readonly tags: string[];
  readonly excludedTags: string[];
  private readonly patterns: string[];
  private readonly excludedPatterns: string[];
  private readonly sections: Table[];
  private readonly vm = createVm({ host: quietHost(), jit: 'off' });
  private readonly meter = (this.vm.meter = new Meter(this.vm, { timeMs: TIME_LIMIT_MS }));
  private readonly find = (this.vm.globals.getField('string') as Table).getField('find');

  /** That of the working folder, if it has one. */
  static read(): BustedFile | undefined {
    return existsSync(BUSTED_FILE) ? new BustedFile() : undefined;
  }

  private constructor() {
    const main = loadChunk(this.vm, readText(), `@${BUSTED_FILE}`, 't', this.vm.globals);
    if (typeof main === 'string') throw new WrongCall(decodeText(main));
    const tasks = this.call(main, []);
    if (!(tasks instanceof Table)) throw new WrongCall(`${BUSTED_FILE} must return a table`);
    this.sections = SECTIONS.map((name) => tasks.getField(name)).filter((task) => task instanceof Table);
    this.roots = this.strings('ROOT');
    this.isRecursive = this.valueOf('recursive') !== false;
    this.preamble = { modulePaths: this.strings('lpath'), helper: this.strings('helper').at(0) };
    this.filters = this.strings('filter');
    this.excludedFilters = this.strings('filter-out');
    this.tags = this.strings('tags').flatMap((list) => list.split(','));
    this.excludedTags = this.strings('exclude-tags').flatMap((list) => list.split(','));
    this.patterns = this.strings('pattern');
    this.excludedPatterns = this.strings('exclude-pattern');
  }

  /** Whether a file that a search finds holds tests. */
  selects(path: string): boolean {
    const name = encodeText(basename(path));
    const matches = (pattern: string): boolean =>
      this.call(this.find, [name, encodeText(pattern)]) !== undefined;
    const patterns = this.patterns.length > 0 ? this.patterns : ['_spec'];
    return patterns.some(matches) && !this.excludedPatterns.some(matches);
  }

  private valueOf(key: string): Value {
    return this.sections.map((section) => section.getField(key)).find((value) => value !== undefined);
  }

  private strings(key: string): string[] {
    const value = this.valueOf(key);
    const items =
      value instanceof Table
        ? Array.from({ length: value.length }, (_, at) => value.getNumeric(at + 1))
        : [value];
    if (value === undefined) return [];
    if (items.every((item) => typeof item === 'string')) return items.map(decodeText);
    throw new WrongCall(`${BUSTED_FILE}: '${key}' must be a string or a list of strings`);
  }

  private call(callee: Value, args: Value[]): Value {
    try {
      this.meter.start(0);
      const outcome = callFromHost(this.vm, callee, args);
      if (outcome.ok) return outcome.values[0];
      const message = decodeText(outcome.message);
      throw new WrongCall(message.startsWith(BUSTED_FILE) ? message : `${BUSTED_FILE}: ${message}`);
    } catch (thrown) {
      if (thrown instanceof LimitExceeded) throw new WrongCall(`${BUSTED_FILE} takes too long`);
      throw thrown instanceof ExitRequest ? new WrongCall(`${BUSTED_FILE} calls os.exit`) : thrown;
    }
  }
}

/** Standard output belongs to the report. */
function quietHost(): Host {
  const host = createNodeHost(() => ({ timeout: TIME_LIMIT_MS }));
  const shell: Shell = {
    execute: (command) => host.shell.execute(`exec >&2; ${command}`),
    openPipe: (command, mode) => host.shell.openPipe(command, mode),
  };
  return { ...host, stdout: host.stderr, shell };
}

function readText(): string {
  try {
    return decodeSourceFile(readFileSync(BUSTED_FILE, 'latin1'));
  } catch (error) {
    throw new WrongCall(`cannot open ${BUSTED_FILE}: ${reasonOf(error as Error)}`);
  }
}
