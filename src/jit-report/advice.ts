/** What a programmer could change, from the incidents that cost something. */
import { counted } from '../text/counted.ts';
import type { Incident, Place, Subject } from './records.ts';
import type { Tally } from './summary.ts';
import { changeText, meaningOf, subjectText } from './wording.ts';

export interface Advice extends Place {
  readonly trouble: Trouble;
  /** Of the variable, field or function; empty if there is none. */
  readonly name: string;
  readonly text: string;
  /** Where the compiled code met the trouble. */
  readonly lines: readonly number[];
  readonly exits: number;
}

/** The incidents that have one cause. */
interface Finding {
  readonly trouble: Trouble;
  /** The one that tells the most. */
  incident: Incident;
  readonly lines: Set<number>;
  exits: number;
  hasOnlyExits: boolean;
}

interface Rule {
  /** A rough order of cost: interpreted code, then calls into the runtime, then further tests. */
  readonly severity: number;
  /** Of exits, where nothing else shows the trouble. */
  readonly threshold?: number;
  /** The cure is an annotation, so the advice belongs on the declaration's line. */
  readonly isAtDeclaration?: boolean;
  say(who: string, incident: Incident): string;
}

/** As many exits as make the JIT discard a first version. Fewer have cost microseconds. */
const COSTLY_EXITS = 8;
/** More than a few versions' worth: the JIT has not settled. */
const ENDLESS_EXITS = 200;
/** A field that is given one new value, as when a module is patched at start-up, becomes constant again. */
const COSTLY_CHANGES = 2;

const RULES = {
  'eval-forbidden': {
    severity: 100,
    say: () =>
      'the host forbids generated code, so everything is interpreted; allow it, or precompile with `ravic build`',
  },
  'too-long': {
    severity: 50,
    say: (who) => `${who} is too long to compile, and stays interpreted; split it into smaller functions`,
  },
  'too-deep': {
    severity: 50,
    say: (who) =>
      `${who} nests too deeply to compile, and stays interpreted; move its inner blocks into functions`,
  },
  'internal-error': {
    severity: 50,
    say: (who) =>
      `the JIT failed on ${who}, which stays interpreted; this is a fault in ravic, so please report it`,
  },
  'string-arithmetic': {
    severity: 20,
    say: (who) =>
      `${who} was a string in arithmetic, which parses it each time; convert it once, with \`tonumber\``,
  },
  'wide-integers': {
    severity: 20,
    say: (who) =>
      `${who} grew past 53 bits, so each new value is allocated; mask it, as with \`& 0xffffffff\`, or work on it in a local`,
  },
  'field-order': {
    severity: 12,
    say: (who, { expected, found }) =>
      `${who} had the same fields in different orders, {${expected}} and {${found}}; build these tables in one order`,
  },
  'many-shapes': {
    severity: 10,
    say: (who, { expected, found }) =>
      `${who} had more than four layouts${found === undefined ? '' : `, such as {${expected}} and {${found}}`}; ` +
      'give these tables the same fields, with `false` for those that they do not use',
  },
  'many-classes': {
    severity: 6,
    say: (who) =>
      `${who} had more than four classes or layouts, so each use looks through its metatable; ` +
      'share one metatable for each class, and give a hot class a loop of its own',
  },
  'mixed-numbers': { severity: 5, threshold: COSTLY_EXITS, isAtDeclaration: true, say: sayMixedNumbers },
  reassigned: { severity: 4, say: sayReassigned },
  hole: {
    severity: 3,
    threshold: COSTLY_EXITS,
    say: (who) =>
      `${who} had nil amid its elements; store \`false\` in the gaps, or close them with \`table.remove\``,
  },
  'changing-type': {
    severity: 2,
    threshold: 2 * COSTLY_EXITS,
    say: (who, { expected = '', found = '' }) =>
      `${who} ${changeText(expected, found)}; keep it to one type, or give each type its own function`,
  },
  unsettled: {
    severity: 8,
    threshold: ENDLESS_EXITS,
    say: (_who, { reason, subject }) =>
      `compiled code keeps exiting${subject ? ` at ${subjectText(subject)}` : ''}, since ${meaningOf(reason) || reason}; ` +
      'move the rare case into a function of its own',
  },
} as const satisfies Record<string, Rule>;

export type Trouble = keyof typeof RULES;

function sayMixedNumbers(who: string, { subject, event, expected = '', found = '' }: Incident): string {
  const startsAsInteger = subject?.startsAs === 'integer';
  let history = event === 'exit' ? changeText(expected, found) : 'was both an integer and a float';
  if (startsAsInteger) history = changeText('integer', 'float');
  return `${who} ${history}; ${cureForMixedNumbers(subject)}`;
}

function cureForMixedNumbers(subject: Subject | undefined): string {
  const floats = 'floats, such as `1.0` or `n + 0.0`';
  switch (subject?.kind) {
    case 'local':
    case 'parameter':
    case 'upvalue':
      // An annotation would refuse its other values.
      return subject.hasOtherTypes ? `make the numbers that it gets ${floats}` : 'declare it `number`';
    case 'loop-variable':
      return `start the loop and step it with ${floats}`;
    case 'iterated-variable':
      return `fill what the loop goes through with ${floats}`;
    case 'result':
      return `return only ${floats}`;
    default:
      return `store only ${floats}`;
  }
}

function sayReassigned(who: string, { subject }: Incident): string {
  const problem = `${who} was reassigned after compiled code took it for a constant`;
  if (subject?.kind === 'global') return `${problem}; make it a local`;
  return subject?.kind === 'method'
    ? `${problem}; define it once, and let it test a field of the object`
    : `${problem}; keep what changes in a local, or in a table apart from the functions`;
}

/** The most costly first. */
export function advise(tallies: readonly Tally[]): Advice[] {
  const findings = new Map<string, Finding>();
  for (const tally of tallies) {
    const { incident, count } = tally;
    const trouble = troubleOf(tally);
    if (trouble === undefined) continue;
    const key = causeOf(trouble, incident);
    const finding = findings.get(key) ?? {
      trouble,
      incident,
      lines: new Set(),
      exits: 0,
      hasOnlyExits: true,
    };
    findings.set(key, finding);
    finding.lines.add(incident.line);
    if (incident.event !== 'exit') finding.hasOnlyExits = false;
    else {
      // Only an exit knows which type came first.
      if (finding.exits === 0) finding.incident = incident;
      finding.exits += count;
    }
  }
  return [...findings.values()]
    .filter(({ trouble, exits, hasOnlyExits }) => !hasOnlyExits || exits >= (ruleFor(trouble).threshold ?? 1))
    .sort((left, right) => scoreOf(right) - scoreOf(left))
    .map(adviceOn);
}

function ruleFor(trouble: Trouble): Rule {
  return RULES[trouble];
}

function troubleOf({ incident, count, changes }: Tally): Trouble | undefined {
  const { event, reason, subject, expected, found } = incident;
  if (event === 'discard') return changes >= COSTLY_CHANGES ? 'reassigned' : undefined;
  if (event !== 'exit') return Object.hasOwn(RULES, reason) ? (reason as Trouble) : undefined;
  if (reason === 'hole') return 'hole';
  if (reason === 'type' && subject !== undefined && subject.kind !== 'operand') {
    const types = [expected, found];
    const isNumeric = types.some((type) => type === 'integer' || type === 'float' || type === 'number');
    if (types.includes('integer') && types.includes('float')) return 'mixed-numbers';
    // Nil marks an end or an absence, which is no mistake. Strings in arithmetic come as a hazard.
    const isUsual =
      types.includes('nil') || types.includes(undefined) || (isNumeric && types.includes('string'));
    if (!isUsual) return 'changing-type';
  }
  return count >= ENDLESS_EXITS && reason !== 'new-path' ? 'unsettled' : undefined;
}

/** A variable is known by its declaration, and a field by its name. */
function causeOf(trouble: Trouble, { file, line, subject, expected, found }: Incident): string {
  if (trouble === 'eval-forbidden') return trouble;
  if (trouble === 'field-order') return JSON.stringify([trouble, file, ...[expected, found].sort()]);
  // Within a file, one name for tables mostly means one sort of them.
  if (trouble === 'many-shapes') return JSON.stringify([trouble, file, subject?.name ?? line]);
  const isOfLine = subject === undefined || subject.kind === 'function' || trouble === 'unsettled';
  return JSON.stringify([trouble, file, subject?.kind, subject?.name, isOfLine ? line : subject.declaredAt]);
}

function scoreOf({ trouble, lines, exits }: Finding): number {
  return (
    ruleFor(trouble).severity * (1 + Math.log2(lines.size) / 2 + Math.log2(1 + exits / COSTLY_EXITS) / 2)
  );
}

function adviceOn({ trouble, incident, lines, exits }: Finding): Advice {
  const { file, subject } = incident;
  const { isAtDeclaration, say } = ruleFor(trouble);
  const line = (isAtDeclaration ? subject?.declaredAt : undefined) ?? incident.line;
  const text = say(subjectText(subject), incident);
  return {
    trouble,
    file,
    line,
    name: subject?.name ?? '',
    text,
    lines: [...lines].sort((left, right) => left - right),
    exits,
  };
}

const SHOWN_LINES = 8;

/** Empty where it would only repeat the advice's own line. */
export function evidenceText({ line, lines, exits }: Advice): string {
  const shown = [...lines.slice(0, SHOWN_LINES), ...(lines.length > SHOWN_LINES ? ['...'] : [])];
  const where =
    lines.length === 1 && lines[0] === line
      ? []
      : [`met at ${lines.length === 1 ? 'line' : 'lines'} ${shown.join(', ')}`];
  return [...where, ...(exits > 0 ? [counted(exits, 'exit')] : [])].join('; ');
}
