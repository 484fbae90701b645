/** Bundles the runtimes that `ravic build` copies into its output. */
import { join } from 'node:path';
import { build } from 'esbuild';
import { RUNTIME_BUNDLES, RUNTIME_NAME } from '../src/build/runtime-bundles.ts';
import { replaceFile } from '../src/cli/replace-file.ts';

export async function buildRuntimes(root: string): Promise<void> {
  for (const { source, file, platform } of Object.values(RUNTIME_BUNDLES)) {
    const { outputFiles } = await build({
      absWorkingDir: root,
      entryPoints: [source],
      bundle: true,
      format: 'iife',
      globalName: RUNTIME_NAME,
      minify: true,
      platform,
      target: 'es2022',
      write: false,
    });
    replaceFile(join(root, 'dist', file), outputFiles[0].text);
  }
}
