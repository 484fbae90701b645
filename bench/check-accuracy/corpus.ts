/** Reads the cases in `mistakes/`, whose README describes the format. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PARTS = ['tuning', 'held-out'] as const;
export type Part = (typeof PARTS)[number];

/** A small project with one mistake. */
export interface Case {
  /** Unique within its kind. */
  readonly name: string;
  readonly kind: string;
  readonly part: Part;
  /** For `ravic.json`. Without any, the dialect is Lua 5.3. */
  readonly presets: readonly string[];
  /** The text of each path. The mark is removed, since in an annotation it would read as a description. */
  readonly files: Readonly<Record<string, string>>;
  readonly badFile: string;
  /** Counts from 1, within `badFile`. */
  readonly badLine: number;
}

const MISTAKES = fileURLToPath(new URL('mistakes', import.meta.url));
const EXTENSION = '.cases';
const FIRST_FILE = 'main.lua';
const MARK = / -- BAD$/;

/** Cuts a text at its lines `-- directive: value`: what precedes the first, and each value with what follows it. */
function cut(text: string, directive: string): { head: string; sections: [value: string, body: string][] } {
  const [head, ...rest] = text.split(new RegExp(`^-- ${directive}: (.+)\n`, 'm'));
  return {
    head,
    sections: rest.flatMap((value, index): [string, string][] =>
      index % 2 === 0 ? [[value, rest[index + 1]]] : [],
    ),
  };
}

function parseCase(name: string, text: string, kind: string, part: Part): Case {
  const fault = (problem: string): Error => new Error(`${part}/${kind}${EXTENSION}: case ${name} ${problem}`);
  const presets = /^-- presets: (.+)\n/.exec(text);
  const { head, sections } = cut(text.slice(presets?.[0].length), 'file');
  if (head.trim() !== '') sections.unshift([FIRST_FILE, head]);
  const files: Record<string, string> = {};
  const marks: Pick<Case, 'badFile' | 'badLine'>[] = [];
  for (const [path, body] of sections) {
    if (path in files) throw fault(`has two files ${path}`);
    const lines = body.trimEnd().split('\n');
    for (const [index, line] of lines.entries()) {
      if (MARK.test(line)) marks.push({ badFile: path, badLine: index + 1 });
    }
    files[path] = lines.map((line) => `${line.replace(MARK, '')}\n`).join('');
  }
  if (marks.length !== 1) throw fault(`marks ${marks.length} lines instead of one`);
  return { name, kind, part, presets: presets?.[1].split(/[, ]+/) ?? [], files, ...marks[0] };
}

function readKind(part: Part, file: string): Case[] {
  const text = readFileSync(join(MISTAKES, part, file), 'utf8').replaceAll('\r\n', '\n');
  return cut(text, 'case').sections.map(([name, body]) =>
    parseCase(name, body, basename(file, EXTENSION), part),
  );
}

/** In the order of part, of kind, and of the file. A part that is not asked for is not opened. */
export function readCases(parts: readonly Part[] = PARTS): Case[] {
  return parts.flatMap((part) =>
    readdirSync(join(MISTAKES, part))
      .filter((file) => file.endsWith(EXTENSION))
      .sort()
      .flatMap((file) => readKind(part, file)),
  );
}

/** Whether a case has Ravi's syntax, which only ravic reads. */
export function isRaviOnly({ files }: Case): boolean {
  return Object.keys(files).some((path) => path.endsWith('.ravi'));
}
