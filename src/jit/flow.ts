/**
 * Writes structured JavaScript from labels and forward jumps, and carries along what is known. A label
 * becomes a labelled block that ends there; where paths meet, values that differ move to common variables.
 */
import { representAs, type Representer } from './representation.ts';
import { commonFacts, forEachVariable, Form, unite, type Known } from './known.ts';

/** What each slot holds. A slot that is empty is not in use, or is still in the frame. */
export interface State {
  slots: (Known | undefined)[];
  epoch: number;
}

export interface Label {
  readonly name: string;
}

export interface Edge {
  readonly label: Label;
  readonly state: State;
  readonly condition: string;
  /** The line that will hold the jump. */
  readonly line: number;
  /** The line at which a block around it can start. */
  start: number;
}

interface Optional {
  readonly name: string;
  readonly line: number;
}

export abstract class Flow implements Representer {
  readonly lines: string[] = [];
  /** Null where no path leads. */
  state: State | null = { slots: [], epoch: 0 };
  /** Jumps whose labels are yet to come. */
  edges: Edge[] = [];
  variableCount = 0;
  /** Variables that must keep their values, whatever the state says. */
  pinned: string[] = [];
  /** Optional assignments whose variables are still held, and those whose use has ended, at line `end`. */
  private undecided: Optional[] = [];
  private optionals: (Optional & { readonly end: number })[] = [];
  private labelCount = 0;
  private epochCount = 0;
  private busy: Set<string> | null = null;

  abstract readonly unit: Representer['unit'];

  get slots(): (Known | undefined)[] {
    return (this.state as State).slots;
  }

  line(code: string): void {
    this.lines.push(code);
  }

  /** From here on, the variables that the state does not mention may be used again. */
  releaseVariables(): void {
    this.busy = null;
    if (this.undecided.length === 0) return;
    const held = variablesIn(this.state === null ? [] : [this.state], this.pinned);
    const end = this.lines.length;
    this.optionals.push(
      ...this.undecided.filter(({ name }) => !held.has(name)).map((each) => ({ ...each, end })),
    );
    this.undecided = this.undecided.filter(({ name }) => held.has(name));
  }

  /** `define` for an expression without effects, which is left out if nothing reads it. V8 often keeps such code. */
  defineOptional(expression: string): string {
    const name = this.define(expression);
    this.undecided.push({ name, line: this.lines.length - 1 });
    return name;
  }

  /** The lines from here on are taken back. Anything before may be used by what replaces them. */
  truncate(lineCount: number): void {
    this.lines.length = lineCount;
    this.undecided = [];
    this.optionals = this.optionals.filter(({ line }) => line < lineCount);
  }

  dropUnread(): void {
    for (const { name, line, end } of this.optionals
      .splice(0)
      .sort((left, right) => right.line - left.line)) {
      const use = new RegExp(`\\b${name}\\b`);
      if (!this.lines.slice(line + 1, end).some((text) => use.test(text))) this.lines[line] = '';
    }
  }

  /** Protects the variables of the state as it is now, until they are released. */
  holdVariables(): Set<string> {
    return (this.busy ??= variablesIn(this.state === null ? [] : [this.state], this.pinned));
  }

  variable(): string {
    return this.variableOutside(this.holdVariables());
  }

  /** A new variable with this value. */
  define(expression: string): string {
    const name = this.variable();
    this.line(`${name} = ${expression};`);
    return name;
  }

  /** Ends every fact about tables. */
  forget(): void {
    (this.state as State).epoch = ++this.epochCount;
  }

  label(): Label {
    return { name: `L${this.labelCount++}` };
  }

  jump(label: Label): void {
    if (this.state === null) return;
    this.jumpIf('', label);
    this.state = null;
  }

  /** Gives the state on the jump, which the caller may refine. */
  jumpIf(condition: string, label: Label): State {
    const { slots, epoch } = this.state as State;
    const state = { slots: slots.slice(), epoch };
    const line = this.lines.push('') - 1;
    this.undecided = [];
    this.edges.push({ label, state, condition, line, start: line });
    return state;
  }

  /** The jumps to a label, which is then no longer waited for. */
  takeEdges(label: Label): Edge[] {
    const taken = this.edges.filter((edge) => edge.label === label);
    if (taken.length > 0) this.edges = this.edges.filter((edge) => edge.label !== label);
    return taken;
  }

  /** Places a label, where the slots before `end` are in use. */
  bind(label: Label, end: number): void {
    if (!this.edges.some((edge) => edge.label === label)) return;
    this.jump(label);
    const edges = this.takeEdges(label);
    const isLast = ({ condition, line }: Edge): boolean => condition === '' && line === this.lines.length - 1;
    const { state, changed } = this.merge(
      edges.map((edge) => edge.state),
      end,
    );
    for (const edge of edges) {
      this.writeJump(
        edge,
        this.moves(edge.state, state, changed),
        isLast(edge) ? '' : `break ${label.name};`,
      );
    }
    if (!edges.every(isLast)) this.enclose(Math.min(...edges.map((edge) => edge.start)), `${label.name}: {`);
    this.state = state;
    if (this.busy !== null) this.busy = variablesIn([state], this.busy);
  }

  writeJump({ condition, line }: Edge, moves: string, jump: string): void {
    // Blocks may have been opened on the line already.
    this.lines[line] += condition === '' ? moves + jump : `if (${condition}) { ${moves}${jump} }`;
  }

  /** Makes a block of the lines from `start` on. */
  enclose(start: number, opening: string): void {
    this.lines[start] = `${opening}\n${this.lines[start]}`;
    this.line('}');
    for (const edge of this.edges) edge.start = Math.min(edge.start, start);
  }

  /** The value as `like` describes it, in variables that are not in `taken`. */
  placed(like: Known, taken: Set<string>): Known {
    const hasSecond = like.form === Form.Mixed || like.form === Form.Halves;
    return {
      ...like,
      boxed: '',
      code: this.variableOutside(taken),
      second: hasSecond ? this.variableOutside(taken) : '',
    };
  }

  /** The assignments that take the `changed` slots from one state to another, as if all at once. */
  moves(from: State, to: State, changed: readonly number[]): string {
    const pairs = changed
      .flatMap((slot) => {
        const target = to.slots[slot] as Known;
        const [first, second] = representAs(this, from.slots[slot] as Known, target.form);
        return [
          [target.code, first],
          [target.second, second],
        ];
      })
      .filter(([name, source]) => name !== '' && name !== source);
    const written = new Set<string>();
    const overlaps = pairs.some(([name, source]) => {
      const isClobbered = (source.match(/\bv\d+/g) ?? []).some((read) => written.has(read));
      written.add(name);
      return isClobbered;
    });
    if (!overlaps) return pairs.map(([name, source]) => `${name} = ${source}; `).join('');
    const reads = pairs.map(([, source], index) => `t${index} = ${source}`).join(', ');
    return `{ const ${reads}; ${pairs.map(([name], index) => `${name} = t${index};`).join(' ')} } `;
  }

  private merge(states: State[], end: number): { state: State; changed: number[] } {
    const [first, ...others] = states;
    const slots = first.slots.slice(0, end);
    const changed: number[] = [];
    let taken: Set<string> | undefined;
    for (let slot = 0; slot < slots.length; slot++) {
      const value = slots[slot];
      if (others.every((state) => state.slots[slot] === value)) continue;
      const values = states.map((state) => state.slots[slot]).filter((each) => each !== undefined);
      if (value === undefined || values.length < states.length) {
        slots[slot] = undefined;
        continue;
      }
      const union = values.reduce(unite);
      const { code, second } = value;
      if (values.every((each) => each.code === code && each.second === second && each.form === union.form)) {
        slots[slot] = value.isConstant ? value : { ...union, code, second, facts: commonFacts(values) };
      } else {
        slots[slot] = this.placed(
          union,
          (taken ??= variablesIn(states, [...this.pinned, ...(this.busy ?? [])])),
        );
        changed.push(slot);
      }
    }
    const epoch = others.every((state) => state.epoch === first.epoch) ? first.epoch : ++this.epochCount;
    return { state: { slots, epoch }, changed };
  }

  private variableOutside(taken: Set<string>): string {
    for (let index = 0; ; index++) {
      const name = (VARIABLE_NAMES[index] ??= `v${index}`);
      if (taken.has(name)) continue;
      taken.add(name);
      this.variableCount = Math.max(this.variableCount, index + 1);
      return name;
    }
  }
}

/** Saves building and hashing the same strings over and over. */
const VARIABLE_NAMES: string[] = [];

export function variablesIn(states: readonly State[], others: Iterable<string>): Set<string> {
  const names = new Set(others);
  const add = (name: string): void => void names.add(name);
  for (const { slots } of states) for (const value of slots) forEachVariable(value, add);
  return names;
}
