import type { Environment, Finding, ParsedFile } from '../finding.ts';
import type { Lint, LintCode } from './codes.ts';
import { Globals } from './globals.ts';
import { reportShadowing, UnusedReporter } from './unused.ts';
import { Walk } from './walk.ts';

/** These need neither scopes nor complete lists, both of which recovery may have guessed wrongly. */
const SAFE_IN_BROKEN_FILES: ReadonlySet<LintCode> = new Set(['invalid-format', 'invalid-replacement']);
const META_TAG = /^---\s*@meta\b/m;

/** The likely mistakes that need no types, in the order of the text. Codes that are off are included. */
export function lint(file: ParsedFile, environment: Environment): Finding[] {
  const { source, chunk } = file;
  // A file of declarations is all globals and unused arguments.
  if (META_TAG.test(source.text.slice(0, chunk.body.statements.at(0)?.start))) return [];

  const findings: Lint[] = [];
  const globals = new Globals(environment, findings);
  const walk = new Walk(file.resolution, globals, findings);
  walk.block(chunk.body);
  walk.stringCalls.report(findings);
  if (file.hasSyntaxErrors) return findings.filter(({ code }) => SAFE_IN_BROKEN_FILES.has(code));

  const { locals } = walk.scope;
  walk.flow.reportUnreachable(findings);
  for (const statement of chunk.body.statements) {
    if (statement.kind === 'CallStatement') globals.noteEffect(statement.call);
  }
  globals.report(locals.all);
  new UnusedReporter(source.text, locals, globals.isUsed('_'), findings).report(walk.flow.unusedLabels());
  reportShadowing(locals, findings);
  return findings.sort((left, right) => left.range.start - right.range.start);
}
