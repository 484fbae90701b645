/** Runs one case on every engine, and judges their results. */
import type { BenchmarkFile } from './benchmark-file.ts';
import { EngineFailure, withProcess } from './engine-process.ts';
import { INTERPRETER, isOurs, type Engine } from './engines.ts';
import { firstResult, measure, type Method } from './measure.ts';
import type { CaseReport, Measurement } from './report.ts';
import { isSameResult, showResult } from './results.ts';

export interface Case {
  readonly file: BenchmarkFile;
  readonly name: string;
}

export interface Lineup {
  /** ravic comes first. */
  readonly engines: readonly Engine[];
  /** Gives a second opinion on a result, whether or not it is among the engines. */
  readonly interpreter: Engine;
}

class DifferentResult extends EngineFailure {}

export async function runCase(
  { file, name }: Case,
  { engines, interpreter }: Lineup,
  method: Method,
  onEngine: (engine: string) => void,
): Promise<CaseReport> {
  let expected: string | undefined;
  const witnesses = new Set<string>();

  async function run(engine: Engine): Promise<Measurement> {
    const accept = (result: string): void => {
      if (engine === engines[0]) expected = result;
      else if (expected === undefined) return;
      else if (isSameResult(expected, result)) witnesses.add(engine.name);
      else throw new DifferentResult(`returns ${showResult(result)}, and ravic ${showResult(expected)}`);
    };
    try {
      const figures = await measure({ command: engine.commandFor(file), caseName: name, accept }, method);
      return { engine: engine.name, status: 'ok', ...figures };
    } catch (error) {
      if (!(error instanceof EngineFailure)) throw error;
      const status =
        error instanceof DifferentResult ? 'wrong' : isOurs(engine.name) ? 'failed' : 'cannot-run';
      return { engine: engine.name, status, problem: error.message };
    }
  }

  async function isConfirmed(): Promise<boolean> {
    if (witnesses.size > 0) return true;
    onEngine(INTERPRETER);
    try {
      const result = await withProcess(interpreter.commandFor(file), method.timeoutSeconds, (engine) =>
        firstResult(engine, name, method.scale),
      );
      return expected !== undefined && isSameResult(expected, result);
    } catch (error) {
      if (error instanceof EngineFailure) return false;
      throw error;
    }
  }

  const measurements: Measurement[] = [];
  for (const engine of engines) {
    onEngine(engine.name);
    measurements.push(await run(engine));
  }

  // An engine without 64-bit integers is excused for a different result once another confirms ravic's.
  let confirmation: Promise<boolean> | undefined;
  for (const [index, measurement] of measurements.entries()) {
    const { integerBits } = engines[index];
    if (measurement.status !== 'wrong' || integerBits === 64) continue;
    if (!(await (confirmation ??= isConfirmed()))) continue;
    const problem = `it has ${integerBits === 0 ? 'no' : '32-bit'} integers; it ${measurement.problem}`;
    measurements[index] = { ...measurement, status: 'cannot-run', problem };
  }
  return {
    file: file.path,
    name,
    result: expected === undefined ? null : showResult(expected),
    measurements,
  };
}
