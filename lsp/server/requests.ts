/** The rules that hold for every request: the server's phase, cancellation, stale answers and faults. */
import {
  type CancellationToken,
  ErrorCodes,
  LSPErrorCodes,
  type RequestType,
  ResponseError,
} from 'vscode-languageserver';
import type { Channel } from './channel.ts';
import type { Turns } from './turns.ts';
import type { Workspace } from './workspace.ts';

interface Running {
  readonly revision: number;
  sliceStart: number;
}

export function cancellation(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, 'the request was cancelled');
}

export function afterShutdown(): ResponseError {
  return new ResponseError(ErrorCodes.InvalidRequest, 'the server has shut down');
}

export class Requests {
  private readonly running = new WeakMap<CancellationToken, Running>();
  private isClosed = false;

  constructor(
    private readonly channel: Channel,
    private readonly workspace: Workspace,
    private readonly turns: Turns,
  ) {}

  close(): void {
    this.isClosed = true;
  }

  handle<Params, Result, ErrorData>(
    { method }: RequestType<Params, Result, ErrorData>,
    handler: (params: Params, token: CancellationToken) => Result | Promise<Result>,
  ): void {
    this.channel.connection.onRequest(method, async (params: Params, token: CancellationToken) => {
      if (this.isClosed) throw afterShutdown();
      if (token.isCancellationRequested) throw cancellation();
      this.running.set(token, { revision: this.workspace.revision, sliceStart: performance.now() });
      try {
        return await handler(params, token);
      } catch (error) {
        if (error instanceof ResponseError) throw error;
        this.channel.logFault(method, error);
        throw new ResponseError(ErrorCodes.InternalError, `${method} failed: ${error}`);
      }
    });
  }

  async pause(token: CancellationToken): Promise<void> {
    const request = this.running.get(token);
    if (request !== undefined && this.turns.isSliceOver(request.sliceStart)) {
      await this.turns.letMessagesThrough();
      request.sliceStart = performance.now();
    }
    if (token.isCancellationRequested || this.isClosed) throw cancellation();
    if (request !== undefined && request.revision !== this.workspace.revision) {
      throw new ResponseError(LSPErrorCodes.ContentModified, 'a file changed during the request');
    }
  }
}
