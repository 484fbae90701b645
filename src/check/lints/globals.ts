/** Globals that nothing declares: which are mistakes, and which are probed for or made on purpose. */
import type * as tree from '../../syntax/tree.ts';
import type { Environment, Suggestion } from '../finding.ts';
import { globalsOf, PRESET_NAMES } from '../library/presets.ts';
import { closestName } from '../spelling.ts';
import type { Lint } from './codes.ts';
import type { Local } from './locals.ts';

interface Use {
  readonly name: tree.Name;
  readonly luacheck: '111' | '112' | '113';
  readonly scope: Local | undefined;
  readonly isInPortabilityTest: boolean;
  /** The statement that assigns it. */
  readonly statement?: tree.Statement;
}

/** Each search compares with every name in scope; a file with more misses lacks a preset, not spelling. */
const MAX_SPELLING_SEARCHES = 100;
/** So many different unknown names mean an environment of the file's own, as in a template. One warning says so. */
const MAX_UNKNOWN_NAMES = 10;
const LUAUNIT_NAME = /^(?:[Tt]est|(?:setup|teardown)Suite$)/;
const PLAIN_DATA = new Set(['Boolean', 'Integer', 'Float', 'String', 'Table', 'Unary']);

function presetWith(name: string): string | undefined {
  if (!globalsOf(PRESET_NAMES).has(name)) return undefined;
  return PRESET_NAMES.find((preset) => globalsOf([preset]).has(name));
}

function isNamed(expression: tree.Expression | undefined, text: string): boolean {
  return expression?.kind === 'Name' && expression.text === text;
}

function* namesInScope(innermost: Local | undefined): Iterable<string> {
  for (let local = innermost; local !== undefined; local = local.previous) yield local.name.text;
}

export class Globals {
  /** The walk is in a branch that depends on a global of another host, such as `jit`. */
  isInPortabilityTest = false;
  /** How many names that tell the host have been read. */
  versionReads = 0;
  private readonly known: ReadonlySet<string>;
  private readonly uses: Use[] = [];
  private readonly firstWrites = new Map<string, tree.Name>();
  /** Names whose truth is tested, with the code that the test protects. */
  private readonly tested = new Map<string, tree.Span | undefined>();
  /** Names that are used under a test of themselves. */
  private readonly guarded = new Set<string>();
  /** Names that the file plainly expects to be missing at times. */
  private readonly probed = new Set<string>();
  /** Names that are assigned through `_G`. */
  private readonly exported = new Set<string>();
  private readsVersion = false;
  /** A module is loaded only for its effect, which may be to set globals. */
  private loadsForEffect = false;
  /** A call such as `utils.import(module)` copies names into the globals. */
  private importsGlobals = false;
  private swapsEnvironment = false;
  private spellingSearches = 0;

  constructor(
    private readonly environment: Environment,
    private readonly findings: Lint[],
  ) {
    this.known = globalsOf(environment.presets);
  }

  isDeclared(text: string): boolean {
    const { globals, readOnlyGlobals } = this.environment;
    return this.known.has(text) || globals.has(text) || readOnlyGlobals.has(text) || text === '_ENV';
  }

  read(name: tree.Name, isMutation: boolean, scope: Local | undefined): void {
    const { text } = name;
    if (text === '_VERSION') this.readsVersion = true;
    if (this.isDeclared(text)) return;
    if (this.tested.has(text) && presetWith(text) !== undefined) this.versionReads++;
    const guarded = this.tested.get(text);
    if (guarded !== undefined && guarded.start <= name.start && name.end <= guarded.end)
      this.guarded.add(text);
    const { isInPortabilityTest } = this;
    this.uses.push({ name, luacheck: isMutation ? '112' : '113', scope, isInPortabilityTest });
  }

  write(name: tree.Name, value: tree.Expression | undefined, statement: tree.Statement, scope?: Local): void {
    const { text } = name;
    if (text === '_ENV') this.swapsEnvironment = true;
    if (this.environment.globals.has(text)) return;
    if (!this.isDeclared(text)) {
      if (this.isLuaunitTest(text, value, statement)) this.exported.add(text);
      if (!this.firstWrites.has(text)) this.firstWrites.set(text, name);
      this.uses.push({
        name,
        luacheck: '111',
        scope,
        statement,
        isInPortabilityTest: this.isInPortabilityTest,
      });
      return;
    }
    // Wrapping or stubbing a library function is common; replacing it with data is a forgotten `local`.
    const isClobbered =
      value !== undefined && PLAIN_DATA.has(value.kind) && text !== 'arg' && text !== '_ENV';
    if (!isClobbered && !this.environment.readOnlyGlobals.has(text)) return;
    this.findings.push({
      code: 'read-only-global',
      range: name,
      message: `assignment to the read-only global '${text}'`,
      suggestion: { message: "declare a variable of your own with 'local'" },
      subject: text,
    });
  }

  /** luaunit finds its tests among the globals, so `local` would turn them off. */
  private isLuaunitTest(
    text: string,
    value: tree.Expression | undefined,
    statement: tree.Statement,
  ): boolean {
    const isDefinition =
      statement.kind !== 'Assignment' || value?.kind === 'Table' || value?.kind === 'Function';
    return isDefinition && LUAUNIT_NAME.test(text) && this.environment.presets.includes('busted');
  }

  isUsed(text: string): boolean {
    return this.isDeclared(text) || this.uses.some(({ name }) => name.text === text);
  }

  noteTest(condition: tree.Expression, guarded: tree.Span | undefined): void {
    let subject = condition;
    if (subject.kind === 'Parenthesized') subject = subject.inner;
    if (subject.kind === 'Unary' && subject.operator === 'not') subject = subject.operand;
    if (subject.kind === 'Binary') {
      if (subject.operator === 'and') subject = subject.right;
      else if (subject.right.kind === 'Nil') subject = subject.left;
    }
    if (subject.kind === 'Name') this.tested.set(subject.text, guarded);
  }

  noteOperator({ operator, left, right }: tree.Binary): void {
    if (operator === 'and') this.noteTest(left, right);
    else if (operator === 'or') {
      this.noteTest(left, undefined);
      // `table.unpack or unpack`
      if (left.kind === 'Member' && isNamed(right, left.name.text)) this.probed.add(left.name.text);
      else if (right.kind === 'Name') {
        this.noteTest(right, undefined);
        // `copcall or pcall`
        if (left.kind === 'Name' && left.text.endsWith(right.text)) this.probed.add(left.text);
      }
    }
  }

  /** `name = name or default` */
  noteDefault(name: tree.Name, value: tree.Expression): void {
    if (value.kind === 'Binary' && value.operator === 'or' && isNamed(value.left, name.text)) {
      this.probed.add(name.text);
    }
  }

  noteFieldWrite(target: tree.Member | tree.Index): void {
    if (!isNamed(target.object, '_G') && !isNamed(target.object, '_ENV')) return;
    if (target.kind === 'Member') this.exported.add(target.name.text);
    else if (target.key.kind === 'String') this.exported.add(target.key.value);
  }

  /** A call at the top level whose results are dropped. */
  noteEffect(call: tree.Call | tree.MethodCall): void {
    if (call.kind !== 'Call') return;
    const { callee } = call;
    // Class libraries make the global `Name` from `class.Name()`.
    if (callee.kind === 'Member' && isNamed(callee.object, 'class')) this.exported.add(callee.name.text);
    if (isNamed(callee, 'require')) this.loadsForEffect = true;
    if (callee.kind === 'Member' && callee.name.text === 'import') this.importsGlobals = true;
  }

  noteCall({ callee, arguments: values }: tree.Call): void {
    if (callee.kind !== 'Name' || values.length === 0) return;
    const first = values[0];
    const key = values.at(1);
    switch (callee.text) {
      case 'type':
        if (first.kind === 'Name' && !this.tested.has(first.text)) this.tested.set(first.text, undefined);
        return;
      case 'rawget':
      case 'rawset':
        if (key?.kind !== 'String' || !isNamed(first, '_G')) return;
        (callee.text === 'rawget' ? this.probed : this.exported).add(key.value);
        return;
      case 'module':
        if (first.kind === 'Vararg' || first.kind === 'String') this.swapsEnvironment = true;
        return;
      case 'setfenv':
        if (first.kind === 'Integer' && first.value === 1) this.swapsEnvironment = true;
    }
  }

  report(allLocals: readonly Local[]): void {
    if (this.uses.length === 0) return;
    const locals = new Map(allLocals.map((local) => [local.name.text, local]));
    const findings = this.uses.map((use): Lint => {
      const { text } = use.name;
      return { range: use.name, subject: text, luacheck: use.luacheck, ...this.judge(use, locals.get(text)) };
    });
    const unknown = findings.filter(
      ({ code, subject = '' }) => code === 'undefined-global' && presetWith(subject) === undefined,
    );
    const unexplained = unknown.filter(
      ({ subject = '', suggestion }) => suggestion?.edit === undefined && !locals.has(subject),
    );
    const isForeign = new Set(unknown.map(({ subject }) => subject)).size > MAX_UNKNOWN_NAMES;
    const demoted = new Set([...(isForeign ? unexplained.slice(1) : []), ...repeatsOfPresetNames(findings)]);
    for (const finding of findings) {
      this.findings.push(demoted.has(finding) ? { ...finding, code: 'implicit-global' } : finding);
    }
  }

  private judge(use: Use, namesake: Local | undefined): Omit<Lint, 'range'> {
    const { text } = use.name;
    const preset = presetWith(text);
    const firstWrite = this.firstWrites.get(text);
    const isForeign =
      preset !== undefined &&
      (this.tested.has(text) || use.isInPortabilityTest || (this.readsVersion && preset.startsWith('lua')));
    const isOptional = isForeign || this.probed.has(text);
    const isMeant = this.exported.has(text) || (this.swapsEnvironment && preset === undefined);
    if (firstWrite === use.name && !isMeant && !isOptional) {
      const suggestion = this.respelling(use) ?? localisation(use);
      return { code: 'accidental-global', message: `assignment creates the global '${text}'`, suggestion };
    }
    if (firstWrite !== undefined || isMeant) {
      const isElsewhere = firstWrite !== undefined && firstWrite !== use.name;
      const notes = isElsewhere ? [{ range: firstWrite, message: 'first assigned here' }] : [];
      return { code: 'implicit-global', message: `global '${text}' is not declared`, notes };
    }
    const undefinedGlobal = { code: 'undefined-global', message: `undefined global '${text}'` } as const;
    const optionalGlobal = { code: 'optional-global', message: `global '${text}' may not exist` } as const;
    if (preset !== undefined) {
      const message = `the preset '${preset}' has it; add that to "presets" in ravic.json`;
      return { ...(isOptional ? optionalGlobal : undefinedGlobal), suggestion: { message } };
    }
    const declaration = { message: `if another file or the host sets it, add '-- ravic: globals ${text}'` };
    if (isOptional || this.importsGlobals) return { ...optionalGlobal, suggestion: declaration };
    const respelling = this.respelling(use);
    const isWritten = namesake !== undefined && namesake.name.end > namesake.name.start;
    const isLikelySlip = respelling !== undefined || namesake !== undefined;
    if (!isLikelySlip && (this.guarded.has(text) || this.loadsForEffect)) {
      return { ...optionalGlobal, suggestion: declaration };
    }
    const notes = isWritten ? [{ range: namesake.name, message: 'this local is not in scope there' }] : [];
    return { ...undefinedGlobal, notes, suggestion: respelling ?? declaration };
  }

  private respelling({ name, scope, statement }: Use): Suggestion | undefined {
    if (this.spellingSearches++ >= MAX_SPELLING_SEARCHES) return undefined;
    const { globals, readOnlyGlobals } = this.environment;
    const others = statement ? [] : [...this.known, ...readOnlyGlobals, ...this.firstWrites.keys()];
    const text = closestName(name.text, [...namesInScope(scope), ...globals, ...others]);
    return text === undefined
      ? undefined
      : { message: `did you mean '${text}'?`, edit: { range: name, text } };
  }
}

/** One warning is enough to say that a file lacks the preset with `vim` or `love`. */
function repeatsOfPresetNames(findings: readonly Lint[]): Lint[] {
  const met = new Set<string>();
  return findings.filter(({ code, subject = '' }) => {
    if (code !== 'undefined-global' || presetWith(subject) === undefined) return false;
    return met.has(subject) || !met.add(subject);
  });
}

function localisation({ name, statement }: Use): Suggestion {
  const message = `declare it with 'local', or write '_G.${name.text}' if it is meant to be global`;
  if (statement === undefined || (statement.kind === 'Assignment' && statement.targets.length > 1)) {
    return { message };
  }
  return { message, edit: { range: { start: statement.start, end: statement.start }, text: 'local ' } };
}
