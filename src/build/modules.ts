/** Compiles an entry file and all that it requires. Names, paths and texts are byte strings. */
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { compile } from '../compiler/compile.ts';
import { parse } from '../syntax/parse.ts';
import { Source } from '../syntax/source.ts';
import { findRequires } from './requires.ts';

export interface SourceFile {
  /** What `require` calls it. For the entry, its file name without the extension. */
  readonly name: string;
  /** What messages call it. Never absolute, since it goes into the output. */
  readonly path: string;
  readonly text: string;
  /** Where the finder read it, in the finder's own terms. */
  readonly location: string;
}

export interface CompiledModule extends SourceFile {
  readonly prototype: Prototype;
}

export interface ModuleFinder {
  find(name: string): SourceFile | undefined;
  /** The runtime has it, if no file does. */
  isBuiltIn(name: string): boolean;
}

export interface Program {
  /** The entry comes first. */
  readonly modules: readonly CompiledModule[];
  readonly failures: readonly { readonly file: SourceFile; readonly message: string }[];
  readonly warnings: readonly {
    readonly file: SourceFile;
    readonly offset: number;
    readonly message: string;
  }[];
}

export function collectProgram(entry: SourceFile, finder: ModuleFinder): Program {
  const modules: CompiledModule[] = [];
  const failures: Program['failures'][number][] = [];
  const warnings: Program['warnings'][number][] = [];
  const files = [entry];
  const isAvailable = new Map<string, boolean>();

  const include = (name: string): boolean => {
    const file = finder.find(name);
    if (file !== undefined) files.push(file);
    return file !== undefined || finder.isBuiltIn(name);
  };

  // The list grows as it is walked, and each name enters once, so cycles end.
  for (const file of files) {
    const prototype = compile(file.text, `@${file.path}`);
    if (typeof prototype === 'string') failures.push({ file, message: prototype });
    else modules.push({ ...file, prototype });

    for (const { name, range } of findRequires(parse(new Source(file.text)).chunk)) {
      if (name !== undefined && !isAvailable.has(name)) isAvailable.set(name, include(name));
      if (name !== undefined && isAvailable.get(name)) continue;
      const problem = name === undefined ? "the module's name is computed" : `module '${name}' was not found`;
      warnings.push({ file, offset: range.start, message: `${problem}, so it is not bundled` });
    }
  }
  return { modules, failures, warnings };
}
