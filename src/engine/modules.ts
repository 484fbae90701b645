/** Lets `require` ask the host. */
import { checkString } from '../../runtime/lib/arguments.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import { Native } from '../../runtime/values/functions.ts';
import { Table } from '../../runtime/values/table.ts';
import type { Value } from '../../runtime/values/value.ts';
import { runtimeError } from '../../runtime/vm/errors.ts';
import type { Results } from '../../runtime/vm/suspension.ts';
import type { Bridge } from './bridge.ts';
import { callHost } from './host-functions.ts';
import { library } from './sandbox.ts';
import { toLua } from './to-lua.ts';
import type { ModuleResolver } from './types.ts';

/** The resolver comes after `package.preload`, and before any files. */
export function addResolver(bridge: Bridge, resolver: ModuleResolver): void {
  const searchers = library(bridge.vm, 'package').getField('searchers');
  if (!(searchers instanceof Table)) return;
  const searcher = new Native('package.searcher', (_vm, args) => {
    const name = checkString(args, 1);
    return callHost(bridge, resolver, [decodeText(name)], (_, found) => loaderFor(bridge, name, found));
  });
  for (let index = searchers.length; index >= 2; index--)
    searchers.setNumeric(index + 1, searchers.getNumeric(index));
  searchers.setNumeric(2, searcher);
}

function loaderFor(bridge: Bridge, name: string, found: unknown): Results {
  if (found === undefined || found === null) return `\n\tno module '${name}' from the host`;
  if (typeof found === 'string' || found instanceof Uint8Array) {
    const chunk = bridge.compile(found, decodeText(name));
    if (typeof chunk === 'string') throw runtimeError(`error loading module '${name}':\n\t${chunk}`);
    return [chunk, name];
  }
  if (typeof found !== 'object' || !('exports' in found))
    throw new TypeError('a module resolver must give source text, { exports } or nothing');
  const exports = toLua(bridge, found.exports);
  return new Native('package.loader', (): Value => exports, [exports]);
}
