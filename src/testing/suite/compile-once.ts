/** Every test file loads the same modules into an engine of its own, and engines can share their bytecode. */
import type { Prototype } from '../../../runtime/bytecode/prototype.ts';
import { compile } from '../../compiler/compile.ts';
import { KIT_CHUNK_PREFIX } from '../kit.ts';

/** The last version of each file and of each kit's module, by chunk name. */
const compiled = new Map<string, { readonly text: string; readonly prototype: Prototype | string }>();

export function compileOnce(text: string, chunkName: string): Prototype | string {
  const known = compiled.get(chunkName);
  if (known?.text === text) return known.prototype;
  const prototype = compile(text, chunkName);
  if (chunkName.startsWith('@') || chunkName.startsWith(KIT_CHUNK_PREFIX))
    compiled.set(chunkName, { text, prototype });
  return prototype;
}
