/** The files of a build for JavaScript: the module, its source map and a library's declarations. */
import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { writeDeclarations } from '../../build/declarations.ts';
import { writeEsModule } from '../../build/es-module.ts';
import { namedExports, returnedShape, type Shape } from '../../build/exports.ts';
import type { CompiledModule } from '../../build/modules.ts';
import { RUNTIME_BUNDLES } from '../../build/runtime-bundles.ts';
import { parse } from '../../syntax/parse.ts';
import { Source } from '../../syntax/source.ts';
import { resolve } from '../../types/resolve.ts';
import { distFolder } from '../bundle.ts';
import type { Output } from './outputs.ts';

function readRuntime(isLibrary: boolean): string {
  const { file } = RUNTIME_BUNDLES[isLibrary ? 'library' : 'program'];
  return readFileSync(join(distFolder(), file), 'utf8');
}

function shapeOf({ text }: CompiledModule): Shape {
  const source = new Source(text);
  const { chunk } = parse(source);
  return returnedShape(chunk, resolve(chunk, source).resolution);
}

/** The map holds each text, so it can use the name from messages, which shows none of this machine's folders. */
function sourceUrl(module: CompiledModule, output: string): string {
  const fromOutput = relative(dirname(output), decodeText(module.path));
  const isInside = !relative('', dirname(output)).startsWith('..');
  const path = isInside ? fromOutput.replaceAll(sep, '/') : decodeText(module.path);
  return path.replace(/[%#?:]/g, encodeURIComponent);
}

export function javaScriptOutputs(
  modules: readonly CompiledModule[],
  path: string,
  isLibrary: boolean,
): Output[] {
  const shape = isLibrary ? shapeOf(modules[0]) : undefined;
  const { code, map } = writeEsModule({
    modules,
    runtime: readRuntime(isLibrary),
    exports: shape && namedExports(shape),
    fileName: basename(path),
    sourceUrlOf: (module) => sourceUrl(module, path),
  });
  const outputs = [{ path: `${path}.map`, contents: Buffer.from(map) }];
  if (shape !== undefined) {
    outputs.push({
      path: path.replace(/\.(m?)js$/, '.d.$1ts'),
      contents: Buffer.from(writeDeclarations(shape)),
    });
  }
  // The module comes last, so that whatever watches it finds the others ready.
  return [...outputs, { path, contents: Buffer.from(code) }];
}
