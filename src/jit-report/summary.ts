/** What is kept of a log. Its totals are exact, and its details fit in a fixed amount of memory. */
import { counted } from '../text/counted.ts';
import { BoundedMap, type Entry } from './bounded-map.ts';
import type { Compilation, Incident, Place } from './records.ts';

// In bytes, as the entries estimate them. With these, the process peaks at about 120 MB.
const CODE_BUDGET = 12_000_000;
const PLACE_BUDGET = 8_000_000;
const REASON_BUDGET = 200_000;
const OBJECT_SIZE = 400;

const MAX_VERSIONS = 64;
const MAX_BRANCHES = 64;
const MAX_INLINED = 8;

/** Incidents that are alike. */
export class Tally implements Entry {
  count = 0;
  /** The most that any of them gave. */
  changes = 0;
  size: number;

  constructor(
    readonly incident: Incident,
    key: string,
  ) {
    this.size = OBJECT_SIZE + 4 * key.length;
  }

  /** What may lead to advice outlasts the exits of warming up. */
  get weight(): number {
    return this.count + (this.incident.reason === 'new-path' ? 0 : 8);
  }

  add({ changes = 0 }: Incident): void {
    this.count++;
    this.changes = Math.max(this.changes, changes);
  }
}

export interface Version {
  readonly code: CompiledCode;
  readonly unit: number;
  readonly number: number;
  readonly time: number;
  readonly bytes: number;
  readonly provisional: boolean;
  readonly inlined: readonly string[];
  readonly inlinedCount: number;
  /** Its hazards, refusals and exits. */
  readonly branches: Map<string, Tally>;
  /** Incidents for which `branches` had no room. */
  unlisted: number;
  discard?: Incident;
}

/** A function or a loop, in one run. */
export class CompiledCode implements Entry, Place {
  readonly kind: string;
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** The first ones, and the latest. */
  readonly versions: Version[] = [];
  versionCount = 0;
  exits = 0;
  bytes = 0;
  milliseconds = 0;
  size: number;

  constructor(
    { kind, name, file, line }: Compilation,
    readonly run: number,
  ) {
    this.kind = kind;
    this.name = name;
    this.file = file;
    this.line = line;
    this.size = OBJECT_SIZE + 2 * (kind.length + name.length + file.length);
  }

  get weight(): number {
    return this.exits + 8 * this.versionCount;
  }
}

export class Summary {
  /** Logs may have been joined. */
  runs = 0;
  readonly totals = { compile: 0, exit: 0, refusal: 0, discard: 0, hazard: 0, bytes: 0, milliseconds: 0 };
  readonly code = new BoundedMap<string, CompiledCode>(CODE_BUDGET, ({ versions }) =>
    versions.forEach((version) => this.forget(version)),
  );
  readonly places = new BoundedMap<string, Tally>(PLACE_BUDGET);
  readonly reasons = new BoundedMap<string, Tally>(REASON_BUDGET);
  /** Of this run, by unit. */
  private readonly versions = new Map<number, Version>();
  private orphans = 0;

  beginRun(): void {
    this.runs++;
    this.versions.clear();
  }

  addCompilation(compilation: Compilation): void {
    const { unit, owner, time, bytes, milliseconds, provisional, hazards } = compilation;
    const key = `${this.runs}:${owner}`;
    const code = this.code.get(key) ?? this.code.add(key, new CompiledCode(compilation, this.runs));
    this.totals.compile++;
    code.versionCount++;
    for (const sums of [this.totals, code]) {
      sums.bytes += bytes;
      sums.milliseconds += milliseconds;
    }
    if (code.versions.length === MAX_VERSIONS) this.dropLatestVersion(code);
    const inlined = compilation.inlined.slice(0, MAX_INLINED);
    const version: Version = {
      code,
      unit,
      number: compilation.version,
      time,
      bytes,
      provisional,
      inlined,
      inlinedCount: compilation.inlined.length,
      branches: new Map(),
      unlisted: 0,
    };
    code.versions.push(version);
    this.versions.set(unit, version);
    this.code.grow(code, sizeOf(version));
    for (const hazard of hazards) this.count(hazard, version);
    this.trim();
  }

  addIncident(incident: Incident): void {
    const version = incident.unit === undefined ? undefined : this.versions.get(incident.unit);
    if (version === undefined && incident.unit !== undefined) this.orphans++;
    this.count(incident, version);
    this.trim();
  }

  notes(): string[] {
    const notes: string[] = [];
    if (this.code.hasDropped)
      notes.push(
        'the log has too many functions to keep; those with the fewest exits and versions were dropped',
      );
    if (this.places.hasDropped)
      notes.push(
        'the log has too many places to keep; the rarest were dropped, so counts by line may be low',
      );
    if (this.reasons.hasDropped) notes.push('the log has too many reasons to keep; the rarest were dropped');
    if (this.orphans > 0)
      notes.push(
        `the trees lack ${counted(this.orphans, 'event')} whose code is not in the log, or was dropped`,
      );
    return notes;
  }

  private count(incident: Incident, version: Version | undefined): void {
    const { event, reason, file } = incident;
    this.totals[event]++;
    const key = keyOf(incident);
    tallyIn(this.reasons, `${event} ${reason}`, incident, key).add(incident);
    if (event !== 'discard' || file !== '') tallyIn(this.places, key, incident, key).add(incident);
    if (version === undefined) return;
    if (event === 'exit') version.code.exits++;
    if (event !== 'discard') this.addBranch(version, key, incident);
    else if (version.discard === undefined) {
      version.discard = incident;
      this.code.grow(version.code, sizeOfDiscard(incident));
    }
  }

  private addBranch(version: Version, key: string, incident: Incident): void {
    let branch = version.branches.get(key);
    if (branch === undefined) {
      // Exits come last, and must find room.
      if (version.branches.size >= (incident.event === 'exit' ? MAX_BRANCHES : MAX_BRANCHES / 2)) {
        version.unlisted++;
        return;
      }
      version.branches.set(key, (branch = new Tally(incident, key)));
      this.code.grow(version.code, branch.size);
    }
    branch.add(incident);
  }

  private dropLatestVersion(code: CompiledCode): void {
    const version = code.versions.pop() as Version;
    this.forget(version);
    this.code.grow(code, -sizeOf(version));
  }

  private forget(version: Version): void {
    if (this.versions.get(version.unit) === version) this.versions.delete(version.unit);
  }

  private trim(): void {
    this.code.trim();
    this.places.trim();
    this.reasons.trim();
  }
}

function tallyIn(tallies: BoundedMap<string, Tally>, name: string, incident: Incident, key: string): Tally {
  return tallies.get(name) ?? tallies.add(name, new Tally(incident, key));
}

/** Holds every text of the incident, so that its length is a measure of them. */
function keyOf({
  event,
  reason,
  file,
  line,
  subject,
  expected = '',
  found = '',
  detail = '',
}: Incident): string {
  const about = subject ? `${subject.kind}\0${subject.name}\0${subject.declaredAt}\0${subject.startsAs}` : '';
  return `${event}\0${reason}\0${file}\0${line}\0${about}\0${expected}\0${found}\0${detail}`;
}

function sizeOf({ inlined, branches, discard }: Version): number {
  let size = OBJECT_SIZE + (discard === undefined ? 0 : sizeOfDiscard(discard));
  for (const name of inlined) size += 32 + 2 * name.length;
  for (const branch of branches.values()) size += branch.size;
  return size;
}

function sizeOfDiscard(discard: Incident): number {
  return OBJECT_SIZE + 2 * keyOf(discard).length;
}
