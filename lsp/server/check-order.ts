/**
 * Checking a file checks all that it requires in one call, which can take seconds. Checking those first, one at
 * a time, makes the same work into short steps. The order is only a guess from the text: no finding rests on it.
 */
import { decodeText } from '../../runtime/values/bytes.ts';
import type { Project } from '../../src/check/project/project.ts';

const REQUIRE_CALL = /\brequire\s*\(?\s*["']([^"'\r\n]+)["']/g;

function guessRequired(project: Project, path: string): string[] {
  const calls = [...(project.textOf(path) ?? '').matchAll(REQUIRE_CALL)];
  return calls.flatMap(([, name]) => project.resolveModule(decodeText(name), path) ?? []);
}

/** The unchecked files that the target needs, then the target. A step that only read a file gives nothing. */
export function* checkOrder(
  project: Project,
  target: string,
  checked: ReadonlySet<string>,
): Generator<string | undefined, undefined> {
  const seen = new Set([target]);
  const stack = [{ path: target, required: guessRequired(project, target) }];
  while (stack.length > 0) {
    const next = stack[stack.length - 1].required.pop();
    if (next === undefined) {
      yield stack.pop()?.path;
    } else if (!seen.has(next) && !checked.has(next)) {
      seen.add(next);
      stack.push({ path: next, required: guessRequired(project, next) });
      yield undefined;
    }
  }
}
