/** What each entry point adds to a page. */
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const kilobytes = (bytes: Uint8Array): number => Math.round(bytes.length / 1000);

export async function reportBundleSize(): Promise<void> {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const rows: Record<string, Record<string, number>> = {};
  for (const entry of ['ravic', 'ravic/check']) {
    const stdin = { contents: `export * from '${entry}';`, resolveDir };
    const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', minify: true, write: false });
    const [{ contents }] = outputFiles;
    rows[entry] = { 'minified, kB': kilobytes(contents), 'gzipped, kB': kilobytes(gzipSync(contents)) };
  }
  console.table(rows);
}
