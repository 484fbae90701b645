/** Damaged sources and chunks, which may give a Lua error but never a crash or a hang. */
import { dump } from '../../runtime/bytecode/dump.ts';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { Native } from '../../runtime/values/functions.ts';
import { callFromHost } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { compile } from '../../src/compiler/compile.ts';
import { agree, TIER_RIVALS } from './compare.ts';
import { generate } from './generate.ts';
import { Random } from './random.ts';
import { CHUNK_NAME, CRASHED, hasEnding, INTERPRETER, REFUSED, runOnTier, type Tier } from './tiers.ts';

const TOKEN = /[A-Za-z_]\w*|\d[\w.]*|"[^"\n]*"|\s+|[^]/g;
const INTRUDERS =
  'end do then else function local return goto break defer repeat until nil not ... .. :: : ; , = ( ) { } [ ] ' +
  '[[ ]=] --[[ " \' \\ "\\u{ "\\x 0x 1e @ @integer[] :integer :number[] :table<a,b> <close> <const> ? _ENV \0 \xff \r';

/** Most mutants that swap one name or number for another still compile, and so reach the runtime. */
function mutateSource(random: Random, text: string): string {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const place = () => random.below(tokens.length);
  const swapAlike = (pattern: RegExp) => {
    const places = [...tokens.keys()].filter((index) => pattern.test(tokens[index]));
    tokens[random.pick(places)] = tokens[random.pick(places)];
  };
  random.several(1, 3, () =>
    random.choose<unknown>(
      [12, () => swapAlike(/^([a-z]+\d+|[a-z]|[\d"].*|nil|true|math|type)$/i)],
      [3, () => swapAlike(/^[-+*%&|~]$/)],
      [2, () => tokens.splice(place(), random.between(1, 4))],
      [3, () => tokens.splice(place(), random.below(2), ` ${random.word(INTRUDERS)} `)],
      [1, () => tokens.splice(place(), 0, `${random.word(INTRUDERS)} `.repeat(300))],
      [1, () => tokens.splice(place(), 0, String.fromCharCode(random.below(256)))],
      [1, () => tokens.splice(place())],
    ),
  );
  return tokens.join('');
}

function mutateChunk(random: Random, chunk: string): string {
  const at = random.below(random.oneIn(2) ? 64 : chunk.length);
  const byte = String.fromCharCode(chunk.charCodeAt(at) ^ random.between(1, 255));
  const [head, tail] = [chunk.slice(0, at), chunk.slice(at + 1)];
  return random.pick([head + byte + tail, head + byte + chunk[at] + tail, head + tail, `${head}${byte}`]);
}

const OUT_OF_STEPS = 'the program ran out of steps';
const LIMIT_STEPS = `
  local stop, sethook = ..., debug.sethook
  sethook(stop, "", 20000)
  for _, name in ipairs({"create", "wrap"}) do
    local make = coroutine[name]
    coroutine[name] = function(body)
      return make(function(...) sethook(stop, "", 20000) return body(...) end)
    end
  end`;

/** A mutant may well loop forever. The hook ends it in a way that no `pcall` catches. */
function limitSteps(vm: Vm): void {
  const stop = new Native('stop', () => {
    throw new Error(OUT_OF_STEPS);
  });
  callFromHost(vm, loadChunk(vm, LIMIT_STEPS, '=limit', 't', vm.globals), [stop]);
}

const LIMITED: Tier = { ...INTERPRETER, prepare: limitSteps };

function faultOfSource(text: string): string | undefined {
  const trial = runOnTier(text, LIMITED);
  if (hasEnding(trial, REFUSED) || trial.includes(OUT_OF_STEPS)) return undefined;
  const expected = hasEnding(trial, CRASHED) ? trial : runOnTier(text, INTERPRETER);
  if (hasEnding(expected, CRASHED)) return expected.slice(expected.lastIndexOf(CRASHED));
  const rival = TIER_RIVALS.find((rival) => !agree(expected, rival.run([text])[0], rival));
  return rival && `${rival.name} differs`;
}

/** A report for each fault in the mutants of the seed's program. */
export function checkMutants(seed: number): string[] {
  const random = new Random(~seed);
  const { text } = generate(seed);
  const reports: string[] = [];
  for (const mutant of random.several(3, 3, () => mutateSource(random, text))) {
    const fault = faultOfSource(mutant);
    if (fault !== undefined) reports.push(`seed ${seed}, mutated source: ${fault}\n${mutant}`);
  }
  const chunk = dump(compile(text, CHUNK_NAME) as Prototype, random.oneIn(2));
  for (const mutant of random.several(3, 3, () => mutateChunk(random, chunk))) {
    // Bytes after the end are ignored, and a first byte other than the mark makes the chunk a source text.
    if (mutant.startsWith(chunk) || mutant[0] !== chunk[0]) continue;
    const output = runOnTier(mutant, INTERPRETER);
    if (!output.startsWith(REFUSED)) reports.push(`seed ${seed}: a damaged chunk is not refused\n${output}`);
  }
  return reports;
}
