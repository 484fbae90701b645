/** The words for what a log holds. */
import type { DiscardEvent, ExitReason, HazardReason, RefusalReason } from '../../runtime/tools/jit-log.ts';
import type { Incident, Place, Subject } from './records.ts';
import type { CompiledCode } from './summary.ts';

type Reason = ExitReason | RefusalReason | HazardReason | DiscardEvent['reason'];

const MEANINGS: Readonly<Record<Reason, string>> = {
  'new-path': 'code ran for the first time',
  type: 'a value had another type',
  annotation: 'an annotation had another type to test or convert',
  'integer-range': 'an integer needed more bits',
  shape: 'a table had other fields, or another metatable',
  hole: 'an array had nil amid its elements',
  index: 'a key lay outside the elements, or they were stored in another way',
  callee: 'another function was called, or a built-in got unusual arguments',
  'result-count': 'a call gave another number of results',
  other: 'some other guess was wrong',

  'too-long': 'too long to compile',
  'too-deep': 'nested too deeply to compile',
  'eval-forbidden': 'the host forbids generated code',
  'internal-error': 'the JIT failed',
  'callee-too-long': 'not inlined: the callee is long',
  'callee-recursive': 'not inlined: the call is recursive',
  'inlining-budget': 'not inlined: the caller has inlined enough',

  'mixed-numbers': 'both integers and floats',
  'wide-integers': 'integers of more than 53 bits',
  'string-arithmetic': 'arithmetic on strings',
  'field-order': 'the same fields in different orders',
  'many-shapes': 'tables of more than four layouts',
  'many-classes': 'objects of more than four classes',
  'many-dictionaries': 'more than four dictionaries or class tables',
  'many-callees': 'more than three functions called from one place',

  exits: 'it exited too often',
  assumption: 'something that it took for constant changed',
  promotion: 'it was provisional, and became hot',
};

/** Empty for a reason from a later release. */
export function meaningOf(reason: string): string {
  return Object.hasOwn(MEANINGS, reason) ? MEANINGS[reason as Reason] : '';
}

export function placeText({ file, line }: Place): string {
  return `${file}:${line}`;
}

export function codeText({ kind, name }: CompiledCode): string {
  return kind === 'loop' ? `loop in ${name}` : `${kind} ${name}`;
}

export function subjectText(subject: Subject | undefined): string {
  if (subject === undefined) return 'a value';
  const { kind, name } = subject;
  if (kind === 'element' || kind === 'operand') return `an ${kind} of \`${name}\``;
  if (kind === 'result') return `the result of \`${name}\``;
  return kind === 'field' || kind === 'global' || kind === 'method' ? `${kind} \`${name}\`` : `\`${name}\``;
}

export function changeText(expected: string, found: string): string {
  return `was ${withArticle(expected)}, then ${withArticle(found)}`;
}

function withArticle(type: string): string {
  if (type === 'nil' || type === 'userdata') return type;
  return `${/^[aeio]/.test(type) ? 'an' : 'a'} ${type}`;
}

/** What an incident says beyond its place and reason. */
export function detailText({ event, subject, expected, found, detail }: Incident): string {
  if (detail !== undefined) return detail;
  if (expected === undefined || found === undefined) return subject === undefined ? '' : subjectText(subject);
  const difference = event === 'exit' ? changeText(expected, found) : `had {${expected}} and {${found}}`;
  return `${subjectText(subject)} ${difference}`;
}
