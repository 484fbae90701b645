/** Writes `dist/lib/`: what a program can import from the package, as ES modules and as CommonJS. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type BuildOptions, type OutputFile, type Plugin, transform } from 'esbuild';
import { declarationsOf } from './declarations.ts';

/** `exports` in `package.json` names the files that these become. */
const ENTRIES = { index: 'src/engine/index.ts', node: 'src/engine/node.ts', check: 'src/check/index.ts' };
const NODE_ENTRY = 'node-entry';

/**
 * `ravic/node` must share the runtime's classes with `ravic`. Having it import the whole engine puts all of that
 * in one chunk, so that no hot call crosses modules, which in CommonJS would go through a getter.
 */
function nodeEntry(root: string): Plugin {
  const contents = `import './${ENTRIES.index}'; export * from './${ENTRIES.node}';`;
  return {
    name: NODE_ENTRY,
    setup({ onResolve, onLoad }): void {
      onResolve({ filter: /^node-entry$/ }, ({ path }) => ({ path, namespace: NODE_ENTRY }));
      onLoad({ filter: /./, namespace: NODE_ENTRY }, () => ({ contents, resolveDir: root }));
    },
  };
}

async function bundle(root: string, options: BuildOptions): Promise<OutputFile[]> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    bundle: true,
    chunkNames: 'engine',
    format: 'esm',
    loader: { '.lua': 'text' },
    outdir: 'dist/lib',
    target: 'es2022',
    ...options,
    write: false,
  });
  return outputFiles;
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** esbuild splits only ES modules, so the CommonJS files are those, converted one by one. */
async function writeBothFormats({ path, text }: OutputFile): Promise<void> {
  write(path, text);
  const { code } = await transform(text, { format: 'cjs', platform: 'node', banner: '"use strict";' });
  write(path.replace(/js$/, 'cjs'), code.replaceAll('require("./engine.js")', 'require("./engine.cjs")'));
}

function writeDeclarations(root: string): void {
  const folder = join(root, 'dist', 'lib', 'types');
  const declarations = declarationsOf(root, Object.values(ENTRIES));
  rmSync(folder, { recursive: true, force: true });
  for (const [source, textFor] of declarations) {
    write(join(folder, source.replace(/ts$/, 'd.ts')), textFor('.js'));
    write(join(folder, source.replace(/ts$/, 'd.cts')), textFor('.cjs'));
  }
}

export async function buildLibrary(root: string): Promise<void> {
  const bundles = await Promise.all([
    bundle(root, {
      entryPoints: { index: ENTRIES.index, node: NODE_ENTRY },
      external: ['node:*'],
      plugins: [nodeEntry(root)],
      splitting: true,
    }),
    bundle(root, { entryPoints: { check: ENTRIES.check } }),
  ]);
  await Promise.all(bundles.flat().map(writeBothFormats));
  writeDeclarations(root);
}
