import { encodeText } from '../../runtime/values/bytes.ts';
import { printable } from '../text/printable.ts';
import { ExitStatus, type GivenOption } from './invocation.ts';
import { printProblem } from './terminal.ts';

/** The call cannot be carried out. The message is for the user. */
export class WrongCall extends Error {}

/** The problem is Unicode text. */
export function complain(problem: string): void {
  printProblem(encodeText(printable(problem)));
}

/** Gives the exit status of the work, or that of a wrong call once it has said what is wrong. */
export async function refusingWrongCalls(work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error;
    complain(error.message);
    return ExitStatus.WrongCall;
  }
}

/** Keeps a number of seconds within what a timer can wait. */
const LARGEST = 1_000_000;

/** The values of a command's options. Where only one can count, the last does. */
export class GivenOptions {
  constructor(private readonly options: readonly GivenOption[]) {}

  all(name: string): string[] {
    return this.options.filter((option) => option.name === name).map(({ value }) => value);
  }

  /** Of lists with commas. */
  items(name: string): string[] {
    return this.all(name).flatMap((list) => list.split(','));
  }

  last(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  has(name: string): boolean {
    return this.last(name) !== undefined;
  }

  number(name: string, fallback: number, least: number, most = LARGEST): number {
    return this.numeric(name, /^\d*\.?\d+$/, 'number', least, most) ?? fallback;
  }

  wholeNumber(name: string, fallback: number, least: number, most = LARGEST): number {
    return this.numeric(name, /^\d+$/, 'whole number', least, most) ?? fallback;
  }

  private numeric(name: string, form: RegExp, kind: string, least: number, most: number): number | undefined {
    const text = this.last(name);
    if (text === undefined) return undefined;
    if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new WrongCall(`option '${name}' must be a ${kind} from ${least} to ${most}, not '${text}'`);
  }
}
