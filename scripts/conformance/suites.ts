/** Recognises a checkout, and says how each of its programs is run. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { adaptRaviTest, type Omission } from './ravi-omissions.ts';
import { WrongCall } from './options.ts';

export interface SuiteProgram {
  readonly name: string;
  /** Copied, to be the program's working folder. */
  readonly folder?: string;
  /** Byte strings to write into the working folder. */
  readonly files: Readonly<Record<string, string>>;
  readonly args: readonly string[];
  /** What a program must print, besides ending with status 0. */
  readonly lastWords?: string;
  readonly omissions: readonly Omission[];
}

/** The files of Lua's suite rely on what `all.lua` sets up, so the whole is one program. */
function luaSuite(checkout: string): SuiteProgram[] {
  return [
    {
      name: 'lua/all.lua',
      folder: join(checkout, 'testes'),
      files: {},
      args: ['-e', '_U=true', 'all.lua'],
      lastWords: 'final OK',
      omissions: [],
    },
  ];
}

function raviSuite(checkout: string): SuiteProgram[] {
  const language = readdirSync(join(checkout, 'tests/language')).filter((name) => /\.(lua|ravi)$/.test(name));
  return [...language.sort().map((name) => `language/${name}`), 'extra/gaussian2.lua'].map((path) => {
    const name = basename(path);
    const { text, omissions } = adaptRaviTest(name, readFileSync(join(checkout, 'tests', path), 'latin1'));
    return { name: `ravi/${path}`, files: { [name]: text }, args: [name], omissions };
  });
}

export function programsOf(checkout: string): SuiteProgram[] {
  const has = (path: string): boolean => existsSync(join(checkout, path));
  if (!existsSync(checkout)) throw new WrongCall(`'${checkout}' does not exist`);
  if (has('testes/all.lua')) return luaSuite(checkout);
  if (has('tests/language') && has('tests/extra/gaussian2.lua')) return raviSuite(checkout);
  throw new WrongCall(
    `'${checkout}' is not the top folder of a checkout of Lua (with testes/all.lua) ` +
      'or of Ravi (with tests/language and tests/extra/gaussian2.lua)',
  );
}
