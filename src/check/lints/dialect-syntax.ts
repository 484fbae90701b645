/** Syntax that a file's dialect of Lua lacks, and syntax that only another dialect has. */
import type { Extension } from '../../syntax/dialects.ts';
import type * as tree from '../../syntax/tree.ts';
import type { Finding, ParsedFile } from '../finding.ts';
import type { Dialect, Platform } from '../library/presets.ts';
import type { Lint } from './codes.ts';

interface Feature {
  readonly name: string;
  readonly dialects: readonly Dialect[];
}

/** The preset `lua53` also serves to keep ravic's own language beside another dialect. */
const RAVIC: readonly Dialect[] = ['ravic', 'lua53'];
const SINCE_53: readonly Dialect[] = [...RAVIC, 'lua54'];
const AFTER_51: readonly Dialect[] = [...SINCE_53, 'lua52', 'luajit'];

const FEATURES = {
  bitwise: { name: 'bitwise operators', dialects: SINCE_53 },
  floorDivision: { name: "operator '//'", dialects: SINCE_53 },
  goto: { name: "'goto' and no labels", dialects: AFTER_51 },
  attribute: { name: "attributes such as '<const>'", dialects: SINCE_53 },
  annotation: { name: 'type annotations', dialects: RAVIC },
  defer: { name: "'defer'", dialects: RAVIC },
  byteEscape: { name: "escapes '\\x' and '\\z'", dialects: AFTER_51 },
  unicodeEscape: { name: "escape '\\u'", dialects: [...SINCE_53, 'luajit'] },
} satisfies Record<string, Feature>;

const EXTENSIONS: Readonly<Record<Extension, Feature>> = {
  'goto as a name': { name: "name 'goto', which is a keyword", dialects: ['lua51', 'luajit'] },
  'LuaJIT numeral': { name: "numerals such as '1LL' and '0b1'", dialects: ['luajit'] },
  'unknown escape': { name: 'such escape', dialects: ['lua51'] },
  'wide code point': { name: 'code points above 10FFFF', dialects: ['lua54', 'lua51'] },
};

const BITWISE = new Set(['&', '|', '~', '<<', '>>']);

/** A file that `ravic build` will turn into Lua is written in ravic's language, whatever Lua it is for. */
export function isRavi(path: string): boolean {
  return path.endsWith('.ravi');
}

export function hasExtension(platform: Platform, extension: Extension): boolean {
  return platform.isAnyOf(...EXTENSIONS[extension].dialects);
}

function lacking(platform: Platform, { name }: Feature, range: tree.Span): Lint {
  return { code: 'unsupported-feature', range, message: `${platform.title} has no ${name}` };
}

export function extensionFinding(platform: Platform, extension: Extension, range: tree.Span): Finding[] {
  return hasExtension(platform, extension) ? [] : [lacking(platform, EXTENSIONS[extension], range)];
}

export class SyntaxChecker {
  constructor(
    private readonly text: string,
    private readonly platform: Platform,
    private readonly findings: Lint[],
  ) {}

  check(node: tree.Statement | tree.Expression): void {
    switch (node.kind) {
      case 'String':
        return this.checkEscapes(node);
      case 'Binary': {
        const feature =
          node.operator === '//'
            ? FEATURES.floorDivision
            : BITWISE.has(node.operator)
              ? FEATURES.bitwise
              : undefined;
        return (
          feature &&
          this.use(feature, { start: node.operatorStart, end: node.operatorStart + node.operator.length })
        );
      }
      case 'Unary':
        return node.operator === '~'
          ? this.use(FEATURES.bitwise, { start: node.start, end: node.start + 1 })
          : undefined;
      case 'Local':
      case 'GenericFor':
        return this.checkBindings(node.bindings);
      case 'NumericFor':
        return this.checkBindings([node.binding]);
      case 'LocalFunction':
      case 'FunctionDeclaration':
        return this.check(node.definition);
      case 'Function':
        this.checkBindings(node.parameters);
        return this.use(FEATURES.annotation, node.vararg?.annotation ?? node.results?.[0]);
      case 'Goto':
        return this.use(FEATURES.goto, node);
      case 'Defer':
        return this.use(FEATURES.defer, { start: node.start, end: node.start + 'defer'.length });
      case 'Cast':
        return this.use(FEATURES.annotation, node.annotation);
      default:
    }
  }

  private use(feature: Feature, range: tree.Span | undefined): void {
    if (range !== undefined && !this.platform.isAnyOf(...feature.dialects))
      this.findings.push(lacking(this.platform, feature, range));
  }

  private checkBindings(bindings: readonly tree.Binding[]): void {
    for (const { attribute, annotation } of bindings) {
      this.use(FEATURES.attribute, attribute);
      this.use(FEATURES.annotation, annotation);
    }
  }

  private checkEscapes(node: tree.StringLiteral): void {
    // Escapes make a quoted string longer than its value.
    if (node.end - node.start - 2 === node.value.length || this.text[node.start] === '[') return;
    const letter = /\\([xzu])/.exec(this.text.slice(node.start, node.end).replaceAll('\\\\', ''))?.[1];
    if (letter !== undefined) this.use(letter === 'u' ? FEATURES.unicodeEscape : FEATURES.byteEscape, node);
  }
}

/** Nothing if the file may use all of ravic's syntax. */
export function syntaxCheckerFor(
  { path, source }: ParsedFile,
  platform: Platform,
  findings: Lint[],
): SyntaxChecker | undefined {
  return isRavi(path) || platform.isAnyOf(...RAVIC)
    ? undefined
    : new SyntaxChecker(source.text, platform, findings);
}
