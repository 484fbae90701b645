/** The life of the server: it starts a session on `initialize`, and ends on `exit` or when its client is gone. */
import { PassThrough, type Readable, type Writable } from 'node:stream';
import {
  createMessageConnection,
  ErrorCodes,
  ExitNotification,
  type InitializeParams,
  InitializeRequest,
  type InitializeResult,
  type MessageConnection,
  type ProtocolConnection,
  ResponseError,
  ShutdownRequest,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { version } from '../../package.json';
import { capabilitiesFor } from './capabilities.ts';
import { Channel } from './channel.ts';
import { frame } from './frame.ts';
import { afterShutdown } from './requests.ts';
import { Session, type Setup } from './session.ts';
import { Turns } from './turns.ts';

const CLIENT_CHECK_MILLISECONDS = 1000;
/** For the messages that came before the end of the input, if the last of them was cut short. */
const DRAIN_MILLISECONDS = 2000;

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

class Server {
  private readonly turns = new Turns();
  private readonly connection: MessageConnection;
  private readonly channel: Channel;
  private session: Session | undefined;
  private hasShutDown = false;

  constructor(
    input: Readable,
    output: Writable,
    private readonly setup: Setup,
    private readonly onEnd: (isOrderly: boolean) => void,
  ) {
    // The end of the input becomes a last `exit`, so the messages before it are still answered.
    const messages = input.pipe(new PassThrough(), { end: false });
    input.on('end', () => {
      messages.write(frame({ method: ExitNotification.method }));
      setTimeout(() => this.end(), DRAIN_MILLISECONDS);
    });
    input.on('error', () => this.end());
    output.on('error', () => this.end());

    const reader = new StreamMessageReader(messages);
    this.connection = createMessageConnection(reader, new StreamMessageWriter(output), undefined, {
      messageStrategy: {
        handleMessage: (message, next): void => {
          this.turns.noteMessage();
          next(message);
        },
      },
    });
    this.channel = new Channel(this.connection as ProtocolConnection);
  }

  listen(): void {
    const { connection } = this;
    connection.onRequest(InitializeRequest.type, (params) => this.initialize(params));
    connection.onRequest(ShutdownRequest.method, () => this.shutDown());
    connection.onRequest((method: string) => {
      throw this.refusal() ?? new ResponseError(ErrorCodes.MethodNotFound, `unknown method ${method}`);
    });
    connection.onNotification(ExitNotification.method, () => this.end());
    connection.onError(([error]) => this.channel.logFault('reading a message', error));
    connection.listen();
  }

  private refusal(): ResponseError | undefined {
    if (this.hasShutDown) return afterShutdown();
    if (this.session !== undefined) return undefined;
    return new ResponseError(ErrorCodes.ServerNotInitialized, "the first request must be 'initialize'");
  }

  private initialize(params: InitializeParams): InitializeResult {
    if (this.session !== undefined) throw new ResponseError(ErrorCodes.InvalidRequest, 'already initialized');
    this.session = new Session(this.channel, this.turns, this.setup, params);
    this.followProcess(params.processId);
    const capabilities = capabilitiesFor(params.capabilities ?? {}, this.setup.features);
    return { capabilities, serverInfo: { name: 'ravic', version } };
  }

  /** From a container the client's process cannot be seen at all, which is no sign that it has ended. */
  private followProcess(processId: number | null): void {
    if (typeof processId !== 'number' || processId <= 0 || !isAlive(processId)) return;
    setInterval(() => isAlive(processId) || this.end(), CLIENT_CHECK_MILLISECONDS).unref();
  }

  private shutDown(): null {
    const refusal = this.refusal();
    if (refusal !== undefined) throw refusal;
    this.hasShutDown = true;
    this.session?.close();
    return null;
  }

  private end(): void {
    this.session?.close();
    void this.turns.letMessagesThrough().then(() => this.onEnd(this.hasShutDown));
  }
}

/** Gives whether the client asked for `shutdown` before the end. The caller then ends the process. */
export function serve(input: Readable, output: Writable, setup: Setup): Promise<boolean> {
  return new Promise((resolve) => new Server(input, output, setup, resolve).listen());
}
