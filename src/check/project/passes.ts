/** The passes over one file, and how comments and the configuration shape what they find. */
import { BINARY_CHUNK_MARK } from '../../../runtime/source-file.ts';
import { Source } from '../../syntax/source.ts';
import { isLoadError } from '../catalogue.ts';
import { type LoadedFile, loadFile } from '../check-source.ts';
import { functionAround } from '../directives/comments.ts';
import type { Directives } from '../directives/directives.ts';
import { readDirectives } from '../directives/index.ts';
import type { Environment, Finding, Severity } from '../finding.ts';
import {
  infer,
  type Inferred,
  isMetaFile,
  type Modules,
  NO_MODULES,
  type Summary,
} from '../inference/index.ts';
import { lint } from '../lints/index.ts';
import type { FileSettings } from '../settings/file-settings.ts';

export interface RatedFinding extends Finding {
  readonly severity: Severity;
}

export interface PreparedFile extends LoadedFile {
  readonly settings: FileSettings;
  readonly directives: Directives;
  readonly environment: Environment;
  /** A binary file has an empty tree. */
  readonly kind: 'code' | 'meta' | 'binary';
}

const BINARY: Finding = {
  code: 'binary-file',
  range: { start: 0, end: 0 },
  message: 'expected Lua source, found binary data',
};

export function prepareFile(path: string, text: string, settings: FileSettings): PreparedFile {
  const whole = loadFile(path, new Source(text));
  // A string in working source may hold a zero byte.
  const isBinary = whole.file.hasSyntaxErrors && (text.startsWith(BINARY_CHUNK_MARK) || text.includes('\0'));
  const { file, errors } = isBinary ? loadFile(path, new Source('')) : whole;
  const directives = readDirectives(file);
  const readOnlyFields = [...settings.readOnlyGlobals].filter((name) => name.includes('.'));
  const environment = {
    presets: [...new Set([...settings.presets, ...directives.presets])],
    globals: new Set([...settings.globals, ...readOnlyFields, ...directives.globals]),
    readOnlyGlobals: new Set([...settings.readOnlyGlobals, ...directives.readOnlyGlobals]),
  };
  const kind = isBinary ? 'binary' : isMetaFile(text) ? 'meta' : 'code';
  return { file, errors, settings, directives, environment, kind };
}

export function inferFile({ file, environment, kind }: PreparedFile, modules: Modules): Inferred {
  return infer(file, environment, kind === 'code' ? modules : NO_MODULES);
}

function withDeclaredGlobals(environment: Environment, metas: readonly Summary[]): Environment {
  if (metas.length === 0) return environment;
  const declared = metas.flatMap(({ globals }) => [...globals.keys()]);
  return { ...environment, globals: new Set([...environment.globals, ...declared]) };
}

/** A `---@meta` file only declares, so its empty bodies and its globals are no mistakes. */
function mistakesIn(prepared: PreparedFile, inferred: Inferred, metas: readonly Summary[]): Finding[] {
  const { file, environment, kind } = prepared;
  if (kind !== 'code') return kind === 'binary' ? [BINARY] : [];
  return [...inferred.findings, ...lint(file, withDeclaredGlobals(environment, metas))];
}

function isAllowedDefinition({ code, range }: Finding, { file, settings }: PreparedFile): boolean {
  if (code !== 'accidental-global' || settings.definesGlobals === 'nowhere') return false;
  return settings.definesGlobals === 'anywhere' || functionAround(file.chunk, range.start) === undefined;
}

function compareFindings(left: Finding, right: Finding): number {
  const byCode = Number(left.code > right.code) - Number(left.code < right.code);
  return left.range.start - right.range.start || byCode;
}

/** Everything to report, in the order of the text. */
export function findingsOf(
  prepared: PreparedFile,
  inferred: Inferred,
  metas: readonly Summary[],
): RatedFinding[] {
  const { errors, settings, directives } = prepared;
  const findings: RatedFinding[] = [];
  for (const finding of [...errors, ...mistakesIn(prepared, inferred, metas), ...directives.problems]) {
    const { code } = finding;
    const severity = isAllowedDefinition(finding, prepared) ? 'off' : settings.severityOf(finding);
    if (severity === 'off' || (!isLoadError(code) && directives.silences(finding))) continue;
    findings.push({ ...finding, severity });
  }
  return findings.sort(compareFindings);
}
