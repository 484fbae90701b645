/** Writes the ES module: the runtime, the precompiled functions, the bytecode, and the call that starts it. */
import { addMapping, GenMapping, setSourceContent, toEncodedMap } from '@jridgewell/gen-mapping';
import { dump } from '../../runtime/bytecode/dump.ts';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { undump } from '../../runtime/bytecode/undump.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import { precompile } from '../jit/ahead-of-time.ts';
import type { CompiledModule } from './modules.ts';
import { RUNTIME_NAME } from './runtime-bundles.ts';

export interface ModulePlan {
  readonly modules: readonly CompiledModule[];
  /** The text of a runtime bundle. */
  readonly runtime: string;
  /** The named exports of a library. A program has no list. */
  readonly exports: readonly string[] | undefined;
  /** The name of the output, without its folder. */
  readonly fileName: string;
  /** What the source map calls a module. */
  sourceUrlOf(module: CompiledModule): string;
}

/** The runtime for programs is CommonJS inside, and takes Node's modules from `require`. */
const PROGRAM_PRELUDE = `#!/usr/bin/env node
import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);`;

/** Besides what a literal needs, `<` and `#` are escaped, so that no text reads as `</script>` or as a map's URL. */
function byteLiteral(bytes: string): string {
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${bytes.replace(/[^ -~]|["\\<#]/g, escape)}"`;
}

class MappedText {
  readonly lines: string[] = [];

  constructor(readonly map: GenMapping) {}

  add(text: string, origin?: { source: string; line: number }): void {
    for (const line of text.split('\n')) {
      const generated = { line: this.lines.push(line), column: 0 };
      if (origin !== undefined) {
        const original = { line: Math.max(origin.line, 1), column: 0 };
        addMapping(this.map, { generated, source: origin.source, original });
      } else {
        // Without this, a reader of the map would carry the last origin over to the line.
        addMapping(this.map, { generated });
      }
    }
  }
}

function libraryEnding(names: readonly string[]): string {
  return [
    `const library = ${RUNTIME_NAME}.openLibrary(modules, factories);`,
    'export default library.value;',
    // The alias lets a field be named like a keyword or like a variable above.
    ...names.map((name) => `const $${name} = library.field("${name}");\nexport { $${name} as ${name} };`),
  ].join('\n');
}

export function writeEsModule(plan: ModulePlan): { code: string; map: string } {
  const text = new MappedText(new GenMapping({ file: plan.fileName }));
  const parts = plan.modules.map((module) => ({
    module,
    source: plan.sourceUrlOf(module),
    bytecode: dump(module.prototype, false),
  }));

  if (plan.exports === undefined) text.add(PROGRAM_PRELUDE);
  text.add(plan.runtime.trimEnd());
  text.add('const factories = [');
  for (const { source, bytecode } of parts) {
    // The code must fit the prototype that the runtime reads back.
    const functions = precompile(undump(bytecode, '=build') as Prototype);
    for (const { code, line } of functions) text.add(`${code},`, { source, line });
  }
  text.add('];\nconst modules = [');
  for (const { module, source, bytecode } of parts) {
    const [name, path, chunk] = [module.name, module.path, bytecode].map(byteLiteral);
    text.add(`{ name: ${name}, path: ${path}, bytecode: ${chunk} },`, { source, line: 1 });
    setSourceContent(text.map, source, decodeText(module.text));
  }
  text.add('];');
  text.add(plan.exports ? libraryEnding(plan.exports) : `${RUNTIME_NAME}.runProgram(modules, factories);`);
  text.add(`//# sourceMappingURL=${encodeURIComponent(plan.fileName)}.map`);
  return { code: `${text.lines.join('\n')}\n`, map: JSON.stringify(toEncodedMap(text.map)) };
}
