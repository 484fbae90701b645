/** JUnit XML, as the schema of Jenkins's xUnit plugin has it. Each file is a suite. */
import { escapeMarkup } from '../../text/markup.ts';
import { printable } from '../../text/printable.ts';
import { isBad, type FileResult, type TestResult } from '../results.ts';
import { indented, placeOfProblem, problemLines, textOf, titleOf } from './details.ts';
import type { Context, Reporter, Run } from './reporter.ts';
import { LABELS, tallyOf, totalOf } from './tally.ts';

type Attributes = Readonly<Record<string, string | number>>;

export function junitReporter(context: Context): Reporter {
  return { end: (run) => textOf(['<?xml version="1.0" encoding="UTF-8"?>', ...suitesOf(run, context)]) };
}

function suitesOf({ files, milliseconds }: Run, context: Context): string[] {
  const suites = files.flatMap((result) => suiteOf(result, context));
  return parent('testsuites', { name: 'ravic test', ...totalsOf(files, milliseconds) }, suites);
}

function suiteOf(result: FileResult, context: Context): string[] {
  const { file, tests, milliseconds, output } = result;
  const tally = tallyOf([result]);
  const skipped = tally.skipped + tally['expected-failure'];
  return parent('testsuite', { name: file, ...totalsOf([result], milliseconds), skipped }, [
    ...parent('properties', {}, [leaf('property', { name: 'seed', value: context.seed })]),
    ...tests.flatMap((test) => caseOf(test, file, context)),
    ...outputOf(output),
  ]);
}

function totalsOf(files: readonly FileResult[], milliseconds: number): Attributes {
  const tally = tallyOf(files);
  return { tests: totalOf(tally), failures: tally.failed, errors: tally.error, time: seconds(milliseconds) };
}

function caseOf(test: TestResult, file: string, context: Context): string[] {
  const attributes = { name: titleOf(test), classname: file, time: seconds(test.milliseconds) };
  return parent('testcase', attributes, [...outcomeOf(test, file, context), ...outputOf(test.output)]);
}

/** The format has no expected failure, so that counts as skipped. */
function outcomeOf(test: TestResult, file: string, context: Context): string[] {
  const { status, reason, problems } = test;
  if (status === 'passed') return [];
  if (!isBad(test)) return [leaf('skipped', { message: LABELS[status] + (reason ? `: ${reason}` : '') })];
  const kind = status === 'failed' ? 'failure' : 'error';
  const text = [placeOfProblem(test, file), ...problemLines(test, context)].join('\n');
  return [leaf(kind, { message: problems[0]?.message ?? '', type: kind }, text)];
}

function outputOf(output: string): string[] {
  return output === '' ? [] : [leaf('system-out', {}, output)];
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function startTag(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escapeMarkup(printable(String(value)))}"`,
  );
  return `<${name}${pairs.join('')}`;
}

/** One entry, however many lines its text has, so that indenting leaves the text alone. */
function leaf(name: string, attributes: Attributes, text = ''): string {
  return startTag(name, attributes) + (text === '' ? '/>' : `>${escapeMarkup(text)}</${name}>`);
}

function parent(name: string, attributes: Attributes, children: readonly string[]): string[] {
  if (children.length === 0) return [leaf(name, attributes)];
  return [`${startTag(name, attributes)}>`, ...indented(children, '  '), `</${name}>`];
}
