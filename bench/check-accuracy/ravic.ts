/** Asks the built `ravic check` for its findings. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Finding } from './finding.ts';
import { run } from './run.ts';

const RAVIC = fileURLToPath(new URL('../../dist/ravic.cjs', import.meta.url));

type Report = Finding | { readonly severity: 'hint' };

export async function checkWithRavic(root: string, path: string): Promise<Finding[]> {
  const { stdout, stderr } = await run(process.execPath, [RAVIC, 'check', '--format', 'json', path], root);
  if (!stdout.startsWith('[')) throw new Error(`ravic check failed on ${join(root, path)}: ${stderr}`);
  return (JSON.parse(stdout) as Report[])
    .filter((report) => report.severity !== 'hint')
    .map((finding) => ({ ...finding, file: finding.file.replaceAll('\\', '/') }));
}
