/** Packs the VS Code extension, with the server from `dist/`, into the given file or `ravic-VERSION.vsix`. */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { GRAMMAR } from '../lsp/vscode/grammar/grammar.ts';
import manifest from '../lsp/vscode/manifest.json';
import project from '../package.json';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Each file's source, by its place in the extension. The code cache stays behind: VS Code has another V8. */
const COPIES = {
  'ravic.cjs': 'dist/ravic.cjs',
  'commands/lsp.js': 'dist/commands/lsp.js',
  'commands/dap.js': 'dist/commands/dap.js',
  'language-configuration.json': 'lsp/vscode/language-configuration.json',
  'ravic.schema.json': 'ravic.schema.json',
  'README.md': 'lsp/README.md',
  LICENSE: 'LICENSE',
  // The client runs this from its own folder, to end a server that does not exit.
  'terminateProcess.sh': 'node_modules/vscode-languageclient/lib/node/terminateProcess.sh',
};

/** The standard text, which names no owner. momoa is under this licence, but is published without it. */
const APACHE_LICENCE = 'node_modules/typescript/LICENSE.txt';

async function assemble(folder: string): Promise<void> {
  for (const [target, source] of Object.entries(COPIES)) cpSync(join(ROOT, source), join(folder, target));
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...manifest, version: project.version }, null, 2),
  );
  writeFileSync(join(folder, manifest.contributes.grammars[0].path), JSON.stringify(GRAMMAR));
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['lsp/vscode/extension.ts'],
    outfile: join(folder, manifest.main),
    bundle: true,
    external: ['vscode'],
    format: 'cjs',
    platform: 'node',
    target: 'node20',
  });
  const bundles = [manifest.main, ...Object.keys(COPIES).filter((path) => /\.c?js$/.test(path))];
  const code = bundles.map((path) => readFileSync(join(folder, path), 'utf8')).join('\n');
  writeFileSync(join(folder, 'THIRD-PARTY-NOTICES.txt'), bundledPackages(code).map(noticeOf).join('\n\n'));
}

/** Their folders. esbuild starts each module with a comment that holds its path. */
function bundledPackages(code: string): string[] {
  const comments = code.matchAll(/^\s*\/\/ (\S*node_modules\/(?:@[^/\s]+\/)?[^/\s]+)\/\S+$/gm);
  return [...new Set([...comments].map(([, path]) => resolve(ROOT, path)))].sort();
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

const packagePath = resolve(process.argv[2] ?? `ravic-${project.version}.vsix`);
const folder = mkdtempSync(join(tmpdir(), 'ravic-vscode-'));
try {
  await assemble(folder);
  // vsce 2 lists the packed files from the working folder, whatever its `cwd` option says.
  process.chdir(folder);
  await createVSIX({
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
} finally {
  process.chdir(ROOT);
  rmSync(folder, { recursive: true });
}
