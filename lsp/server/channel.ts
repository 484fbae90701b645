/** What the server sends unasked. A client that refuses it, or has gone, is no reason to stop. */
import {
  LogMessageNotification,
  MessageType,
  type ProtocolConnection,
  type ProtocolNotificationType,
} from 'vscode-languageserver';

export class Channel {
  constructor(readonly connection: ProtocolConnection) {}

  /** Gives whether the message was sent and, if it is a request, granted. */
  async attempt(send: (connection: ProtocolConnection) => Promise<unknown>): Promise<boolean> {
    try {
      await send(this.connection);
      return true;
    } catch {
      return false;
    }
  }

  notify<Params, Options>(type: ProtocolNotificationType<Params, Options>, params: Params): void {
    void this.attempt((connection) => connection.sendNotification(type, params));
  }

  log(type: MessageType, message: string): void {
    this.notify(LogMessageNotification.type, { type, message });
  }

  logFault(activity: string, error: unknown): void {
    this.log(MessageType.Error, `${activity} failed: ${error instanceof Error ? error.stack : error}`);
  }
}
