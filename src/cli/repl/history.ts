import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { builtinModule } from '../../../runtime/node/builtin-modules.ts';

export const HISTORY_SIZE = 1000;
/** What people type can be secret. */
const OWNER_ONLY = { mode: 0o600 };

/** The lines of past sessions, oldest first. Each is appended at once, so sessions can run side by side. */
export class History {
  /** Absolute, since the program can change its directory. */
  private readonly path = historyPath();
  private last: string | undefined;

  /** Newest first. */
  load(): string[] {
    let lines: string[] = [];
    this.withFile((path) => {
      const all = readFileSync(path, 'utf8').split(/\r?\n/).filter(Boolean);
      lines = all.slice(-HISTORY_SIZE);
      if (all.length > 2 * HISTORY_SIZE) writeFileSync(path, `${lines.join('\n')}\n`, OWNER_ONLY);
    });
    this.last = lines.at(-1);
    return lines.reverse();
  }

  add(line: string): void {
    if (line.trim() === '' || line === this.last) return;
    this.last = line;
    this.withFile((path) => appendFileSync(path, `${line}\n`, OWNER_ONLY));
  }

  private withFile(use: (path: string) => void): void {
    try {
      if (this.path !== undefined) use(this.path);
    } catch {
      // Without its file, the history lasts for the session.
    }
  }
}

function historyPath(): string | undefined {
  try {
    const path = process.env.RAVIC_HISTORY ?? join(builtinModule('node:os').homedir(), '.ravic_history');
    return path === '' ? undefined : resolve(path);
  } catch {
    // The user has no home, or the working directory is gone.
    return undefined;
  }
}
