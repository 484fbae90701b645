/** The session with the client. It starts and ends the program, and passes every other request to its thread. */
import type { Readable, Writable } from 'node:stream';
import {
  DebugSession,
  Event,
  ExitedEvent,
  InitializedEvent,
  Response,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { enterSurroundings, readLaunch } from './launch.ts';
import { ERROR_FILTERS, Refusal, type Launch, type OutputPiece } from './messages.ts';
import { ProgramThread, type ProgramListener, type ProtocolMessage } from './program-thread.ts';

const CAPABILITIES: DebugProtocol.Capabilities = {
  exceptionBreakpointFilters: [...ERROR_FILTERS],
  supportsConditionalBreakpoints: true,
  supportsConfigurationDoneRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsSetExpression: true,
  supportsSetVariable: true,
  supportsTerminateRequest: true,
};

const REFUSAL_ID = 1;
const ENDED = 'the program has ended';

/** Resolves when the session is over; to false if a stream failed or held something other than the protocol. */
export function serve(input: Readable, output: Writable): Promise<boolean> {
  return new Promise((resolve) => {
    const adapter = new Adapter(output, resolve);
    input.on('end', () => adapter.shutdown());
    // The program's commands are in process groups of their own, which a signal to the adapter would miss.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => adapter.shutdown());
    adapter.start(input, output);
  });
}

class Adapter extends DebugSession implements ProgramListener {
  private thread: ProgramThread | undefined;
  private launch: Launch | undefined;
  private isConfigured = false;
  private isOrderly = true;
  /** By the number of the request that the program's thread has yet to answer. */
  private readonly awaited = new Map<number, Response>();

  constructor(
    private readonly output: Writable,
    private readonly onEnd: (isOrderly: boolean) => void,
  ) {
    super();
    this.prependListener('error', ({ body }: DebugProtocol.Event) => {
      if (this.isOrderly) process.stderr.write(`ravic: the connection to the editor failed: ${body}\n`);
      this.isOrderly = false;
    });
  }

  override shutdown(): void {
    const end = (): void => this.onEnd(this.isOrderly);
    void Promise.resolve(this.thread?.release()).then(() => this.output.write('', end));
  }

  readonly print = (pieces: readonly OutputPiece[], onTaken: () => void): void => {
    for (const piece of pieces) this.sendEvent(new Event('output', piece));
    this.output.write('', onTaken);
  };

  onMessage(message: ProtocolMessage): void {
    if (message.kind === 'event') return this.sendEvent(new Event(message.event, message.body));
    const response = this.awaited.get(message.seq);
    this.awaited.delete(message.seq);
    if (response === undefined) return;
    if (message.kind === 'refusal') this.refuse(response, message.message);
    else this.answer(response, message.body);
  }

  onExit(code: number): void {
    for (const response of this.awaited.values()) this.answerAfterEnd(response);
    this.awaited.clear();
    if (this.launch !== undefined) this.sendEvent(new ExitedEvent(code));
    this.sendEvent(new TerminatedEvent());
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const response = new Response(request);
    try {
      this.carryOut({ ...request, arguments: request.arguments ?? {} }, response);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.refuse(response, thrown.message);
      if (request.command === 'launch' && this.launch === undefined) this.thread?.kill();
    }
  }

  private carryOut(request: DebugProtocol.Request, response: Response): void {
    const { thread } = this;
    if (request.command === 'initialize') return this.initialize(request.arguments, response);
    if (request.command === 'disconnect') {
      thread?.kill();
      this.answer(response);
      return this.shutdown();
    }
    if (thread === undefined) throw new Refusal("the first request must be 'initialize'");
    switch (request.command) {
      case 'launch': {
        if (this.launch !== undefined || thread.hasEnded) throw new Refusal('a session runs one program');
        const launch = readLaunch(request.arguments);
        enterSurroundings(launch);
        this.launch = launch;
        this.answer(response);
        return this.startIfReady(thread);
      }
      case 'configurationDone':
        this.answer(response);
        if (this.isConfigured) return;
        this.isConfigured = true;
        return this.startIfReady(thread);
      case 'terminate':
        this.answer(response);
        return thread.terminate();
      default:
        if (thread.hasEnded) return this.answerAfterEnd(response);
        this.awaited.set(request.seq, response);
        return thread.send({ kind: 'request', request });
    }
  }

  private initialize(client: DebugProtocol.InitializeRequestArguments, response: Response): void {
    if (this.thread !== undefined) throw new Refusal('the session is initialized already');
    if ((client.pathFormat ?? 'path') !== 'path') throw new Refusal('paths must be native, not URIs');
    const origin = {
      line: Number(client.linesStartAt1 ?? true),
      column: Number(client.columnsStartAt1 ?? true),
    };
    this.thread = new ProgramThread(origin, this);
    this.answer(response, CAPABILITIES);
    this.sendEvent(new InitializedEvent());
  }

  private startIfReady(thread: ProgramThread): void {
    if (this.isConfigured && this.launch !== undefined) thread.send({ kind: 'launch', launch: this.launch });
  }

  private answerAfterEnd(response: Response): void {
    if (response.command === 'threads') this.answer(response, { threads: [] });
    else this.refuse(response, ENDED);
  }

  private answer(response: DebugProtocol.Response, body?: object): void {
    this.sendResponse(Object.assign(response, { body }));
  }

  /** The text is a variable of the message, since braces in a format have a meaning. */
  private refuse(response: DebugProtocol.Response, text: string): void {
    const showUser = response.command === 'launch';
    this.sendErrorResponse(response, {
      id: REFUSAL_ID,
      format: '{_text}',
      variables: { _text: text },
      showUser,
    });
  }
}
