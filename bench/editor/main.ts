/** `npm run bench:editor -- [latency] [workspace] [edits]`: the language server, as an editor sees it. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '../../test/lsp/client.ts';
import { folderWith } from '../../test/support/command.ts';
import { generateTree } from '../check-speed/generated-tree.ts';
import { memoryOf, PROBE_OPTIONS } from './memory-probe.ts';

const LARGE_FILE_LINES = 20_000;
const TIMED_EDITS = 41;
const LUACHECK_RATIO = 30;
const WORKSPACE_FILES = 5000;
const MAX_MEGABYTES = 1024;
const EDITS = 10_000;
const MAX_GROWTH_MEGABYTES = 3;
const INDEXING_PATIENCE_MILLISECONDS = 600_000;

function judge(isMet: boolean, target: string): void {
  console.log(`  ${isMet ? 'met' : 'MISSED'}: ${target}`);
  if (!isMet) process.exitCode = 1;
}

/** A generated module that requires nothing. */
function smallFile(): string {
  const root = folderWith();
  generateTree(root, 1);
  return readFileSync(join(root, 'src/part0/ledger0.lua'), 'utf8');
}

function largeFile(): string {
  const block = `do${smallFile().replace('return Ledger', 'ledgers[#ledgers + 1] = Ledger')}end\n`;
  const count = Math.ceil(LARGE_FILE_LINES / (block.split('\n').length - 1));
  return `local ledgers = {}\n${block.repeat(count)}return ledgers\n`;
}

/** Gives a way to change a number halfway down the open file, and wait for the diagnostics. */
function editorOf(client: Client, name: string, text: string): (count: number) => Promise<unknown> {
  const lines = text.split('\n');
  const line = lines.findIndex((row, index) => index > lines.length / 2 && row.includes('rate or 1'));
  const character = lines[line].indexOf('1');
  const range = { start: { line, character }, end: { line, character: character + 1 } };
  return (count) => client.change(name, String(count % 10), range).then(() => client.diagnostics(name));
}

async function latency(): Promise<void> {
  const text = largeFile();
  const client = await Client.start({ files: { 'large.lua': text } });
  await client.open('large.lua', text);
  await client.diagnostics('large.lua');
  const edit = editorOf(client, 'large.lua', text);
  const times: number[] = [];
  for (let count = 0; count < TIMED_EDITS; count++) {
    const start = performance.now();
    await edit(count);
    times.push(performance.now() - start);
  }
  await client.stop();
  const median = times.sort((left, right) => left - right)[TIMED_EDITS >> 1];
  console.log(`From an edit to its diagnostics in ${text.split('\n').length - 1} lines`);
  console.log(`  median ${median.toFixed(0)} ms, slowest ${times[TIMED_EDITS - 1].toFixed(0)} ms`);

  const start = performance.now();
  const { error } = spawnSync('luacheck', ['--no-config', '--no-cache', 'large.lua'], {
    cwd: client.root,
    stdio: 'ignore',
  });
  const theirs = performance.now() - start;
  if (error !== undefined) return console.log(`  not compared with luacheck: ${error.message}`);
  console.log(`  luacheck ${theirs.toFixed(0)} ms, ${(theirs / median).toFixed(1)} times the median`);
  judge(median * LUACHECK_RATIO <= theirs, `at most 1/${LUACHECK_RATIO} of a luacheck run`);
}

async function workspace(): Promise<void> {
  const root = folderWith();
  const lineCount = generateTree(root, WORKSPACE_FILES);
  const name = 'src/part0/ledger20.lua';
  const start = performance.now();
  const capabilities = { window: { workDoneProgress: true } };
  const client = await Client.start({ root, capabilities, nodeOptions: PROBE_OPTIONS });
  await client.open(name, readFileSync(join(root, name), 'utf8'));
  await client.diagnostics(name);
  const first = performance.now() - start;
  const hasEnded = (): boolean =>
    client.received.some(({ params }) => (params as { value?: { kind: string } }).value?.kind === 'end');
  const wasIndexing = !hasEnded();
  await client.until(hasEnded, INDEXING_PATIENCE_MILLISECONDS);
  const indexed = performance.now() - start;
  const { heap, peak } = await memoryOf(client);
  await client.stop();
  console.log(`A workspace of ${WORKSPACE_FILES} files and ${lineCount} lines`);
  console.log(`  first diagnostics after ${first.toFixed(0)} ms, indexed after ${indexed.toFixed(0)} ms`);
  console.log(`  peak memory ${peak.toFixed(0)} MB, heap at the end ${heap.toFixed(0)} MB`);
  judge(wasIndexing, 'diagnostics before indexing ends');
  judge(peak < MAX_MEGABYTES, `under ${MAX_MEGABYTES} MB`);
}

async function edits(): Promise<void> {
  const text = `${smallFile().split('\n').slice(0, 24).join('\n')}\nreturn Ledger\n`;
  const client = await Client.start({ nodeOptions: PROBE_OPTIONS });
  await client.open('small.lua', text);
  const edit = editorOf(client, 'small.lua', text);
  const heaps: number[] = [];
  for (let count = 1; count <= EDITS; count++) {
    await edit(count);
    if (count % (EDITS / 5) === 0) heaps.push((await memoryOf(client)).heap);
  }
  await client.stop();
  console.log(`The heap after each ${EDITS / 5} of ${EDITS} edits`);
  console.log(`  ${heaps.map((heap) => `${heap.toFixed(1)} MB`).join(', ')}`);
  judge(
    heaps[heaps.length - 1] - heaps[0] < MAX_GROWTH_MEGABYTES,
    `grows by less than ${MAX_GROWTH_MEGABYTES} MB`,
  );
}

const chosen = process.argv.slice(2);
for (const [name, measure] of Object.entries({ latency, workspace, edits })) {
  if (chosen.length === 0 || chosen.includes(name)) await measure();
}
