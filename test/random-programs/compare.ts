/** Holds the compiled tiers and the peers to what the interpreter prints. */
import { generate, type RandomProgram } from './generate.ts';
import type { Peer } from './peers.ts';
import { shrink } from './shrink.ts';
import { COMPILED_TIERS, CRASHED, hasEnding, INTERPRETER, REFUSED, runOnTier, UNCAUGHT } from './tiers.ts';

/** Whatever must agree with the interpreter. */
type Rival = Pick<Peer, 'name' | 'run' | 'blur'>;

export interface Fault {
  readonly program: RandomProgram;
  /** Without one, the interpreter itself crashed, or refused the program. */
  readonly rival?: Rival;
}

export interface Findings {
  readonly faults: Fault[];
  /** Programs that an uncaught error ended, and lines printed: both show how deep the programs run. */
  readonly endedEarly: number;
  readonly lines: number;
}

export const TIER_RIVALS: readonly Rival[] = COMPILED_TIERS.map((tier) => ({
  name: tier.name,
  run: (texts) => texts.map((text) => runOnTier(text, tier)),
  blur: (output) => output,
}));

/** A candidate that the shrinker has made endless is given up after this. */
const CANDIDATE_TIME_LIMIT_MS = 500;
const SHOWN_LINES = 6;

function comparable(output: string, rival: Rival): string {
  return rival.blur(output.replace(/-?nan/gi, 'nan').replace(/: (builtin: )?0x[\da-f]+/g, ''));
}

export function compare(firstSeed: number, count: number, peers: readonly Peer[]): Findings {
  const runs = Array.from({ length: count }, (_, index) => {
    const program = generate(firstSeed + index);
    return { program, output: runOnTier(program.text, INTERPRETER) };
  });
  const faults = new Map<RandomProgram, Fault>();
  for (const { program, output } of runs) {
    if (hasEnding(output, CRASHED) || hasEnding(output, REFUSED)) faults.set(program, { program });
  }
  const challenge = (rival: Rival, dialects?: Peer['dialects']) => {
    const open = runs.filter(
      ({ program }) => !faults.has(program) && dialects?.includes(program.dialect) !== false,
    );
    const outputs = rival.run(open.map(({ program }) => program.text));
    open.forEach(({ program, output }, index) => {
      if (!agree(output, outputs[index], rival)) faults.set(program, { program, rival });
    });
  };
  for (const tier of TIER_RIVALS) challenge(tier);
  for (const peer of peers) challenge(peer, peer.dialects);
  return {
    faults: [...faults.values()],
    endedEarly: runs.filter(({ output }) => hasEnding(output, UNCAUGHT)).length,
    lines: runs.reduce((sum, { output }) => sum + output.split('\n').length - 1, 0),
  };
}

export function agree(expected: string, found: string, rival: Rival): boolean {
  return expected === found || comparable(expected, rival) === comparable(found, rival);
}

/** The seed, the shrunk program, and the outputs from where they part. */
export function describeFault({ program, rival }: Fault): string {
  const title = `seed ${program.seed} (${program.dialect})`;
  if (rival === undefined) {
    const gist = (output: string) => /^(crashed|refused): .*/m.exec(output)?.[0].replace(/\d+/g, '');
    const original = gist(runOnTier(program.text, INTERPRETER));
    const text = shrink(program.text, (candidate) => gist(runOnTier(candidate, INTERPRETER)) === original);
    const output = runOnTier(text, INTERPRETER);
    return `${title}: the interpreter fails\n${text}${output.slice(output.search(/^(crashed|refused): /m))}`;
  }
  const text = shrink(program.text, (candidate) => {
    const expected = runOnTier(candidate, INTERPRETER, CANDIDATE_TIME_LIMIT_MS);
    if (hasEnding(expected, CRASHED) || hasEnding(expected, REFUSED)) return false;
    return !agree(expected, rival.run([candidate])[0], rival);
  });
  const [expected, found] = [runOnTier(text, INTERPRETER), ...rival.run([text])].map((output) =>
    comparable(output, rival).split('\n'),
  );
  const parting = Math.max(
    0,
    expected.findIndex((line, index) => line !== found[index]),
  );
  const excerpt = (name: string, lines: string[]) =>
    `--- ${name}, from line ${parting + 1} of the output\n${lines.slice(parting, parting + SHOWN_LINES).join('\n')}\n`;
  return `${title}: ${rival.name} differs\n${text}${excerpt(INTERPRETER.name, expected)}${excerpt(rival.name, found)}`;
}
