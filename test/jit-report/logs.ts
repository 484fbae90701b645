/** Lines of made-up logs. */
import { LogReader } from '../../src/jit-report/log-reader.ts';
import { makeReport } from '../../src/jit-report/report.ts';

export const HEADER = '{"format":"ravic-jit-log","version":1}\n';

export const line = (record: object) => `${JSON.stringify(record)}\n`;

export function compile(unit: number, fields: object = {}) {
  const code = { kind: 'function', name: `f${unit}`, file: 'a.lua', line: 1 };
  const facts = { owner: unit, version: 1, milliseconds: 0.5, bytes: 900, provisional: false };
  return line({ time: 1, event: 'compile', unit, ...code, ...facts, inlined: [], hazards: [], ...fields });
}

export function exit(unit: number, fields: object = {}) {
  const subject = { kind: 'local', name: 'x', declaredAt: 2 };
  const cause = { reason: 'type', subject, expected: 'integer', found: 'float' };
  return line({ time: 2, event: 'exit', unit, exit: 0, file: 'a.lua', line: 3, ...cause, ...fields });
}

export function read(...pieces: string[]) {
  const reader = new LogReader();
  for (const piece of pieces) reader.read(piece);
  const { summary, notes } = reader.finish();
  return { summary, notes, report: makeReport(summary, { top: 0, filter: '' }) };
}
