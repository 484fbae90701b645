/**
 * What a program pays before it runs: the start of the command, and parsing and loading a large file.
 * `npm run bench:startup` bundles this as the build does, since tsx's module wrappers would slow the parser.
 */
import { execFileSync } from 'node:child_process';
import { parse as luaparse } from 'luaparse';
import { sample, type Timing } from '../src/bench/sampling.ts';
import { showMargin, showRatio, showTime } from '../src/bench/wording.ts';
import { createNodeHost } from '../runtime/node/node-host.ts';
import { loadChunk } from '../runtime/vm/load.ts';
import { createVm } from '../src/engine/create-vm.ts';
import { parse } from '../src/syntax/parse.ts';
import { Source } from '../src/syntax/source.ts';

type Actions = Readonly<Record<string, () => unknown>>;

const SOURCE_BYTES = 600_000;
const WARM_UP_CALLS = 10;
const EFFORT = { seconds: 2, samples: 10 };

function section(id: number): string {
  return `
-- Applies rule ${id} to each order that is still open.
function M.rule_${id}(orders, options, ...)
  local limits = { low = ${id % 97}, high = ${id}.5, [0x${id.toString(16)}] = "special\\n", 'plain' }
  local total, notes = 0, {}
  for index, order in ipairs(orders) do
    if order.state == "open" and not (order.price < limits.low or order.price > limits.high) then
      total = total + order.price * (options.rate or 1) - #order.items % 3
    elseif order:is_late(options.today, ...) then
      notes[#notes + 1] = ("%d: %s"):format(index, order.name .. " is late")
    end
  end
  table.sort(notes, function(a, b) return a > b end)
  return total, notes
end
`;
}

function largeSource(): string {
  let text = 'local M = {}\n';
  for (let id = 1; text.length < SOURCE_BYTES; id++) text += section(id);
  // Decoding gives a flat string, as reading a file does.
  return Buffer.from(`${text}return M\n`).toString('latin1');
}

/** The first action is the one that the ratios are against. */
async function compare(title: string, actions: Actions): Promise<void> {
  console.log(title);
  let reference: Timing | undefined;
  for (const [name, action] of Object.entries(actions)) {
    for (let call = 0; call < WARM_UP_CALLS; call++) action();
    const timing = await sample(async () => void action(), 1, EFFORT);
    reference ??= timing;
    const cells = [showTime(timing.mean), showMargin(timing), showRatio(timing.mean / reference.mean)];
    console.log(`  ${name.padEnd(24)}${cells.map((cell) => cell.padStart(10)).join('')}`);
  }
}

async function main(): Promise<void> {
  await compare('Start-up, whole process', {
    'node -e 0': () => execFileSync(process.execPath, ['-e', '0']),
    'ravic run of one print': () =>
      execFileSync(process.execPath, ['dist/ravic.cjs', 'run', '-e', 'print(1)']),
  });

  const text = largeSource();
  const vm = createVm({ host: createNodeHost(), jit: 'auto' });
  await compare(`A file of ${Math.round(text.length / 1000)} KB, warm`, {
    luaparse: () => luaparse(text, { luaVersion: '5.3' }),
    "ravic's parser": () => parse(new Source(text)),
    'all of load': () => {
      const chunk = loadChunk(vm, text, '=large', 't', vm.globals);
      if (typeof chunk === 'string') throw new Error(chunk);
    },
  });
}

void main();
