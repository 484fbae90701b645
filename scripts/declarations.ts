/** The type declarations of some modules, and of those that the declarations import in turn. */
import { join, posix } from 'node:path';
import ts from 'typescript';

/** The text of a declaration file, whose relative imports end in the given extension. */
export type Declaration = (extension: string) => string;

const RELATIVE_IMPORT = /(?<=(?:from |import ?\(?)['"])(\.\.?\/[^'"]*)\.ts(?=['"])/g;

/** `npm run lint` checks the types; leaving that out here saves most of the time. */
const OPTIONS: ts.CompilerOptions = {
  allowImportingTsExtensions: true,
  declaration: true,
  emitDeclarationOnly: true,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  noCheck: true,
  strict: true,
  stripInternal: true,
  target: ts.ScriptTarget.ES2022,
  types: [],
};

function emit(program: ts.Program, path: string): string {
  const file = program.getSourceFile(path);
  let text: string | undefined;
  if (file !== undefined) program.emit(file, (_, emitted) => (text = emitted));
  if (text === undefined) throw new Error(`TypeScript gives no declarations for ${path}`);
  return text;
}

/** Paths are from the root, with `/` between their parts. */
export function declarationsOf(root: string, entries: readonly string[]): Map<string, Declaration> {
  const program = ts.createProgram(
    entries.map((path) => join(root, path)),
    OPTIONS,
  );
  const declarations = new Map<string, Declaration>();
  const reached = new Set(entries);
  for (const path of reached) {
    const text = emit(program, join(root, path));
    for (const [imported] of text.matchAll(RELATIVE_IMPORT))
      reached.add(posix.join(posix.dirname(path), imported));
    declarations.set(path, (extension) => text.replace(RELATIVE_IMPORT, `$1${extension}`));
  }
  return declarations;
}
