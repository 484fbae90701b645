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

function featuresOf(
  node: tree.Statement | tree.Expression,
  text: string,
): [Feature, tree.Span | undefined][] {
  const annotated = (bindings: readonly tree.Binding[]): [Feature, tree.Span | undefined][] =>
    bindings.flatMap(({ attribute, annotation }) => [
      [FEATURES.attribute, attribute],
      [FEATURES.annotation, annotation],
    ]);
  switch (node.kind) {
    case 'Binary': {
      const range = { start: node.operatorStart, end: node.operatorStart + node.operator.length };
      return BITWISE.has(node.operator)
        ? [[FEATURES.bitwise, range]]
        : node.operator === '//'
          ? [[FEATURES.floorDivision, range]]
          : [];
    }
    case 'Unary':
      return node.operator === '~' ? [[FEATURES.bitwise, { start: node.start, end: node.start + 1 }]] : [];
    case 'Goto':
      return [[FEATURES.goto, node]];
    case 'Defer':
      return [[FEATURES.defer, { start: node.start, end: node.start + 'defer'.length }]];
    case 'Cast':
      return [[FEATURES.annotation, node.annotation]];
    case 'Local':
    case 'GenericFor':
      return annotated(node.bindings);
    case 'NumericFor':
      return annotated([node.binding]);
    case 'LocalFunction':
    case 'FunctionDeclaration':
      return featuresOf(node.definition, text);
    case 'Function':
      return [
        ...annotated(node.parameters),
        [FEATURES.annotation, node.vararg?.annotation ?? node.results?.[0]],
      ];
    case 'String': {
      // Escapes make a quoted string longer than its value.
      const hasEscapes = text[node.start] !== '[' && node.end - node.start - 2 > node.value.length;
      const letter = hasEscapes
        ? /\\([xzu])/.exec(text.slice(node.start, node.end).replaceAll('\\\\', ''))?.[1]
        : undefined;
      return letter === undefined
        ? []
        : [[letter === 'u' ? FEATURES.unicodeEscape : FEATURES.byteEscape, node]];
    }
    default:
      return [];
  }
}

/** Nothing if the file may use all of ravic's syntax. */
export function syntaxChecker(
  { path, source }: ParsedFile,
  platform: Platform,
  findings: Lint[],
): ((node: tree.Statement | tree.Expression) => void) | undefined {
  if (isRavi(path) || platform.isAnyOf(...RAVIC)) return undefined;
  return (node) => {
    if (node.kind === 'Name' || node.kind === 'Member' || node.kind === 'Call') return;
    for (const [feature, range] of featuresOf(node, source.text)) {
      if (range !== undefined && !platform.isAnyOf(...feature.dialects))
        findings.push(lacking(platform, feature, range));
    }
  };
}
