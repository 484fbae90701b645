/** Answers the requests about a stopped program. Its numbers for frames and variables last until that goes on. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { decodeText } from '../../../runtime/values/bytes.ts';
import type { Thread } from '../../../runtime/values/thread.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { LuaFrame, type Frame } from '../../../runtime/vm/frames.ts';
import type { Task } from '../../../runtime/vm/tasks.ts';
import { traceback } from '../../../runtime/vm/traceback.ts';
import { raviTypeName } from '../../../runtime/vm/type-checks.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { Refusal } from '../messages.ts';
import {
  containerOf,
  containerWith,
  each,
  joined,
  part,
  type Container,
  type VariableList,
} from './containers.ts';
import type { Failure } from './error-stops.ts';
import type { Evaluator } from './evaluation.ts';
import { preview } from './previews.ts';
import type { Setup } from './setup.ts';
import { frameName, shownFrames, type ThreadNumbers } from './stacks.ts';
import { lineOf } from './stop-points.ts';
import { findVariable, globalsOf, localsOf, upvaluesOf, varargsOf, type Variable } from './variables.ts';

/** A longer list, of which the client asks for no page, is given as ranges to open. */
const LONGEST_LIST = 1000;

type Shown = Omit<DebugProtocol.Variable, 'name'>;

interface Opened {
  readonly container: Container;
  /** In whose scope a new value is worked out. */
  readonly frame: LuaFrame | undefined;
}

/** A number from an earlier stop must lead to nothing, rather than to something else. */
let lastNumber = 0;

export class Inspection {
  private readonly frames = new Map<number, Frame>();
  private readonly opened = new Map<number, Opened>();
  private live: Map<number, Thread> | undefined;

  constructor(
    private readonly vm: Vm,
    private readonly setup: Setup,
    private readonly evaluator: Evaluator,
    private readonly numbers: ThreadNumbers,
    private readonly failure: Failure | undefined,
  ) {}

  /** Nothing for a request that is not about the program's state. */
  *answer({ command, arguments: args }: DebugProtocol.Request): Task<object | undefined> {
    switch (command) {
      case 'threads':
        this.live = this.numbers.findLive();
        return { threads: [...this.live.values()].map((thread) => this.numbers.describe(thread)) };
      case 'stackTrace':
        return this.stackTrace(args);
      case 'scopes':
        return { scopes: this.scopes(this.luaFrame(args.frameId)) };
      case 'variables':
        return { variables: this.variables(args) };
      case 'evaluate':
        return yield* this.evaluate(args);
      case 'setVariable':
        return yield* this.setVariable(args);
      case 'setExpression':
        return yield* this.setExpression(args);
      case 'exceptionInfo':
        return this.exceptionInfo();
      default:
        return undefined;
    }
  }

  thread(id: number): Thread {
    if (id === this.numbers.of(this.vm.thread)) return this.vm.thread;
    const thread = (this.live ??= this.numbers.findLive()).get(id);
    if (thread === undefined) throw new Refusal(`there is no thread ${id}`);
    return thread;
  }

  private stackTrace({ threadId, startFrame = 0, levels }: DebugProtocol.StackTraceArguments): object {
    const { sources, origin } = this.setup;
    const frames = shownFrames(this.thread(threadId));
    const page = frames.slice(startFrame, levels ? startFrame + levels : undefined);
    const stackFrames = page.map((frame): DebugProtocol.StackFrame => {
      const named = { id: ++lastNumber, name: frameName(frame) };
      this.frames.set(named.id, frame);
      const source = frame instanceof LuaFrame ? sources.describe(frame.closure.routine) : undefined;
      return frame instanceof LuaFrame && source !== undefined
        ? { ...named, source, line: lineOf(frame) - 1 + origin.line, column: origin.column }
        : { ...named, line: 0, column: 0, presentationHint: 'subtle' };
    });
    return { stackFrames, totalFrames: frames.length };
  }

  /** Nothing for a built-in's frame, or for the global scope. */
  private luaFrame(id: number | undefined): LuaFrame | undefined {
    if (id === undefined) return undefined;
    const frame = this.frames.get(id);
    if (frame === undefined) throw new Refusal(`there is no frame ${id}`);
    return frame instanceof LuaFrame ? frame : undefined;
  }

  private scopes(frame: LuaFrame | undefined): DebugProtocol.Scope[] {
    const scope = (name: string, container: Container | undefined): DebugProtocol.Scope => ({
      name,
      variablesReference: this.open(container ?? containerWith([]), frame),
      expensive: name === 'Globals',
    });
    const globals = scope('Globals', containerOf(this.vm, globalsOf(this.vm, frame)));
    if (frame === undefined) return [globals];
    const locals = scope('Locals', containerWith([...localsOf(frame), ...varargsOf(frame)]));
    const upvalues = upvaluesOf(frame.closure).filter(({ name }) => name !== '_ENV');
    return [{ ...locals, presentationHint: 'locals' }, scope('Upvalues', containerWith(upvalues)), globals];
  }

  private variables(args: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const { container, frame } = this.find(args.variablesReference);
    const { filter, start = 0, count } = args;
    if (!Number.isInteger(start) || start < 0) throw new Refusal("'start' must be a whole number");
    const whole = joined(
      filter === 'named' ? [] : container.indexed,
      filter === 'indexed' ? [] : container.named(),
    );
    const list = part(whole, start, count || Infinity);
    if (!count && list.length > LONGEST_LIST) return this.ranges(list, frame);
    return [...each(list)].map((variable) => ({
      name: decodeText(variable.name),
      ...this.showVariable(variable, frame),
    }));
  }

  private ranges(list: VariableList, frame: LuaFrame | undefined): DebugProtocol.Variable[] {
    let size = LONGEST_LIST;
    while (list.length > size * LONGEST_LIST) size *= LONGEST_LIST;
    return Array.from({ length: Math.ceil(list.length / size) }, (_, index) => {
      const range = part(list, index * size, size);
      const name = decodeText(`${range.at(0)?.name} .. ${range.at(range.length - 1)?.name}`);
      return { name, value: '', variablesReference: this.open(containerWith(range), frame) };
    });
  }

  private *evaluate({ expression, frameId, context }: DebugProtocol.EvaluateArguments): Task<object> {
    const frame = this.luaFrame(frameId);
    const { evaluator } = this;
    const text = checkText(expression, 'expression');
    const results = yield* context === 'repl'
      ? evaluator.enter(text, frame)
      : evaluator.evaluate(text, frame);
    const { value, ...shown } =
      results.length === 1
        ? this.show(results[0], frame, frame && findVariable(frame, text.trim())?.declaredType)
        : this.showSeveral(results, frame);
    return { result: value, ...shown };
  }

  private *setVariable({ variablesReference, name, value }: DebugProtocol.SetVariableArguments): Task<Shown> {
    const { container, frame } = this.find(variablesReference);
    const variable = variableNamed(container, name);
    const [result] = yield* this.evaluator.evaluate(checkText(value, 'value'), frame);
    yield* this.evaluator.assign(variable, result);
    return this.showVariable(variable, frame);
  }

  private *setExpression({ expression, value, frameId }: DebugProtocol.SetExpressionArguments): Task<Shown> {
    const frame = this.luaFrame(frameId);
    const target = checkText(expression, 'expression');
    const code = `${target} = (${checkText(value, 'value')}\n) return ${target}`;
    const [result] = yield* this.evaluator.execute(code, frame);
    return this.show(result, frame, frame && findVariable(frame, target.trim())?.declaredType);
  }

  private exceptionInfo(): DebugProtocol.ExceptionInfoResponse['body'] {
    const { vm, failure } = this;
    if (failure === undefined) throw new Refusal('the program has not stopped for an error');
    const { message } = failure;
    return {
      exceptionId: 'error',
      description: message,
      breakMode: failure.isCaught ? 'always' : 'unhandled',
      details: { message, stackTrace: decodeText(traceback(vm, vm.thread.top, 0)) },
    };
  }

  private showVariable(variable: Variable, frame: LuaFrame | undefined): Shown {
    return this.show(variable.get(), frame, variable.declaredType);
  }

  private show(value: Value, frame: LuaFrame | undefined, declaredType: string | undefined): Shown {
    const container = containerOf(this.vm, value);
    return {
      value: preview(value),
      type: decodeText(declaredType ?? raviTypeName(value)),
      variablesReference: container === undefined ? 0 : this.open(container, frame),
      ...(container?.indexed.length ? { indexedVariables: container.indexed.length } : {}),
    };
  }

  private showSeveral(values: Value[], frame: LuaFrame | undefined): Shown {
    const variables = values.map((value, index): Variable => ({ name: `[${index + 1}]`, get: () => value }));
    const variablesReference = values.length === 0 ? 0 : this.open(containerWith(variables), frame);
    return { value: values.map(preview).join(', '), variablesReference };
  }

  private open(container: Container, frame: LuaFrame | undefined): number {
    this.opened.set(++lastNumber, { container, frame });
    return lastNumber;
  }

  private find(reference: number): Opened {
    const opened = this.opened.get(reference);
    if (opened === undefined) throw new Refusal(`there are no variables under ${reference}`);
    return opened;
  }
}

function variableNamed({ indexed, named }: Container, name: string): Variable {
  const position = Number(/^\[(\d+)\]$/.exec(name)?.[1]);
  const candidates = position >= 1 && position <= indexed.length ? part(indexed, position - 1, 1) : named();
  for (const variable of each(candidates)) if (decodeText(variable.name) === name) return variable;
  throw new Refusal(`there is no variable '${name}'`);
}

function checkText(value: unknown, name: string): string {
  if (typeof value !== 'string') throw new Refusal(`'${name}' must be a string`);
  return value;
}
