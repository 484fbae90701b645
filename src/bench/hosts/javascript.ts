/** The driver for a benchmark's twin in plain JavaScript. It answers as lua/driver.lua does. */
import { pathToFileURL } from 'node:url';
import { formatReply, fromHex } from '../protocol.ts';
import type { Serve } from './lua-packages.ts';

type Cases = Readonly<Record<string, ((scale: number) => unknown) | undefined>>;

function showNumber(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  return Number.isSafeInteger(value) ? String(value) : value.toExponential(16);
}

function showString(text: string): string {
  const escape = (byte: string): string => `\\${String(byte.charCodeAt(0)).padStart(3, '0')}`;
  const bytes = Buffer.from(text).toString('latin1');
  return `"${bytes.replace(/[\0-\x1f"\\\x7f-\xff]/g, escape)}"`;
}

/** An array reads as a Lua sequence, which starts at 1. */
function showObject(value: object): string {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const entries = Object.entries(value).map(
    ([key, item]) => `[${show(isList ? Number(key) + 1 : key)}]=${show(item)}`,
  );
  return `{${entries.sort().join(', ')}}`;
}

function show(value: unknown): string {
  if (value === undefined || value === null) return 'nil';
  if (typeof value === 'number') return showNumber(value);
  if (typeof value === 'string') return showString(value);
  if (typeof value === 'object') return showObject(value);
  return typeof value === 'function' ? 'function' : String(value);
}

export function serveJavaScript(path: string): Serve {
  let cases: Cases = {};
  let result: unknown;

  function call(count: number, scale: number, name: string): void {
    const run = cases[name];
    if (typeof run !== 'function') throw new Error(`its JavaScript twin has no case '${name}'`);
    for (let done = 0; done < count; done++) result = run(scale);
  }

  async function answer([request, count, scale, name]: string[]): Promise<string> {
    if (request === 'describe') return `Node ${process.versions.node}\n64\njavascript`;
    if (request === 'result') return show(result);
    if (request === 'load') cases = (await import(pathToFileURL(path).href)).default ?? {};
    else call(Number(count), Number(scale), fromHex(name));
    return '';
  }

  return (line) =>
    answer(line.split(' ')).then(
      (text) => formatReply({ status: 'ok', text }),
      (error: unknown) =>
        formatReply({ status: 'error', text: error instanceof Error ? error.message : String(error) }),
    );
}
