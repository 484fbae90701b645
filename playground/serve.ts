/** Builds the playground into `playground/dist/`, which any static server can hold, and serves it on localhost. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));
const HOST = '127.0.0.1';
const ENTRIES = ['index.html', 'style.css', 'main.ts', 'analysis-worker.ts', 'run-worker.ts'];

const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
const site = await context({
  absWorkingDir: FOLDER,
  bundle: true,
  entryPoints: ENTRIES.map((name) => `page/${name}`),
  format: 'esm',
  loader: { '.html': 'copy', '.lua': 'text', '.ravi': 'text' },
  minify: true,
  outdir: 'dist',
  target: 'es2022',
});
await site.rebuild();
// Without a port, esbuild takes the first free one from 8000.
const served = await site.serve({
  host: HOST,
  servedir: join(FOLDER, 'dist'),
  ...(port !== undefined && { port: Number(port) }),
});
console.log(`The playground is at http://${HOST}:${served.port}/`);
