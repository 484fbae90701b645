import type { Environment, Finding, ParsedFile } from '../finding.ts';

export function lint(_file: ParsedFile, _environment: Environment): Finding[] {
  return [];
}
