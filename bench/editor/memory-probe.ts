/** Reads the memory of a server from outside, through a script that Node loads before it. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Client } from '../../test/lsp/client.ts';
import { folderWith } from '../../test/support/command.ts';

/** In megabytes. The heap is measured after a collection. */
export interface Memory {
  readonly heap: number;
  readonly peak: number;
}

const PROBE = `
const { renameSync, writeFileSync } = require('node:fs');
process.on('SIGUSR2', () => {
  gc();
  const memory = { heap: process.memoryUsage().heapUsed / 2 ** 20, peak: process.resourceUsage().maxRSS / 2 ** 10 };
  writeFileSync(__dirname + '/draft', JSON.stringify(memory));
  renameSync(__dirname + '/draft', __dirname + '/answer');
});
`;
const FOLDER = folderWith({ 'probe.cjs': PROBE });

export const PROBE_OPTIONS = ['--expose-gc', '--require', join(FOLDER, 'probe.cjs')];

export async function memoryOf(client: Client): Promise<Memory> {
  const answer = join(FOLDER, 'answer');
  rmSync(answer, { force: true });
  while (!existsSync(answer)) {
    if (!client.process.kill('SIGUSR2')) throw new Error('the server has ended');
    await setTimeout(500);
  }
  return JSON.parse(readFileSync(answer, 'utf8')) as Memory;
}
