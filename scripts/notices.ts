/** The licences of the packages that a bundle holds, which must travel with it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
/** The standard text, which names no owner. momoa is under this licence, but is published without it. */
const APACHE_LICENCE = 'node_modules/typescript/LICENSE.txt';

/** `inputs` are the paths in esbuild's metafile. The notices follow the `earlier` ones, and repeat none. */
export function noticesOf(inputs: Iterable<string>, earlier = ''): string {
  const folders = new Set([...inputs].flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => `${noticeOf(resolve(ROOT, folder))}\n\n`);
  return earlier + notices.filter((notice) => !earlier.includes(notice)).join('');
}

function noticeOf(packageFolder: string): string {
  const description = readFileSync(join(packageFolder, 'package.json'), 'utf8');
  const { name, version, license } = JSON.parse(description) as Record<string, string>;
  const own = readdirSync(packageFolder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const paths = own.map((file) => join(packageFolder, file));
  if (paths.length === 0 && license === 'Apache-2.0') paths.push(join(ROOT, APACHE_LICENCE));
  if (paths.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on`);
  const texts = paths.map((path) => readFileSync(path, 'utf8').trim());
  return [`=== ${name} ${version} (${license}) ===`, ...texts].join('\n\n');
}
