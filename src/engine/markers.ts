/** Ways for the host to say what plain JavaScript values cannot. */

/** Reaches Lua as a unique userdata that is not nil, and comes back as `null`. */
export const NULL: unique symbol = Symbol.for('ravic.null');

export class MultipleResults {
  readonly values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    this.values = values;
  }
}

/** For a host function to return, where an array would become one table. */
export function multiple(...values: unknown[]): object {
  return new MultipleResults(values);
}
