/** What passes between the entry point and a command. */

export interface GivenOption {
  readonly name: string;
  /** Empty for a switch. */
  readonly value: string;
}

/** A valid call of a command. */
export interface Invocation {
  /** In the order given, repeats included. */
  readonly options: readonly GivenOption[];
  readonly operands: readonly string[];
  /** The whole command line, from the path of the program on, without the name of the command. */
  readonly words: readonly string[];
}

export const enum ExitStatus {
  Success = 0,
  /** The program that was run, checked or dumped has an error. */
  Failure = 1,
  /** The command line is wrong, or names a path that cannot be read. */
  WrongCall = 2,
  /** `EX_SOFTWARE`: the fault is ravic's own. */
  InternalError = 70,
}

/** The exports of each module in `commands/`. */
export interface CommandModule {
  /** Gives the exit status. */
  execute(invocation: Invocation): number | Promise<number>;
}
