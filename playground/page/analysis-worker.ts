/** Checks and compiles a program without running it, away from the thread that the editor types on. */
import { disassemble } from '../../runtime/bytecode/disassemble.ts';
import { decodeText, encodeText } from '../../runtime/values/bytes.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import { check } from '../../src/check/index.ts';
import { createVm } from '../../src/engine/create-vm.ts';
import { listJavaScript } from '../../src/jit/listing.ts';
import { type Analysis, PROGRAM_NAME } from './protocol.ts';

/** Characters of a listing; laying out more would stall the page at every edit. */
const LISTING_LIMIT = 200_000;

function shown(listing: string): string {
  const text = decodeText(listing).trim();
  return text.length > LISTING_LIMIT ? `${text.slice(0, LISTING_LIMIT)}\n…` : text;
}

function analyse(source: string): Analysis {
  const diagnostics = check(source, { name: PROGRAM_NAME });
  const vm = createVm({ host: {}, jit: 'auto' });
  const main = loadChunk(vm, encodeText(source), `@${PROGRAM_NAME}`, 't', vm.globals);
  if (typeof main === 'string') return { diagnostics, bytecode: '', javaScript: '' };
  return {
    diagnostics,
    bytecode: shown(disassemble(main.routine.prototype)),
    javaScript: shown(listJavaScript(main.routine)),
  };
}

onmessage = ({ data, ports: [reply] }: MessageEvent<string>): void => reply.postMessage(analyse(data));
