/** The progress of indexing, for a client that shows progress. */
import {
  WorkDoneProgress,
  type WorkDoneProgressBegin,
  WorkDoneProgressCreateRequest,
  type WorkDoneProgressEnd,
  type WorkDoneProgressReport,
} from 'vscode-languageserver';
import type { Channel } from './channel.ts';

let tokenCount = 0;

export class IndexingProgress {
  private readonly token = `ravic-indexing-${++tokenCount}`;
  /** The token may be used only once the client has accepted it. The work does not wait for that. */
  private readonly isAccepted: Promise<boolean>;
  private percentage = 0;

  constructor(
    private readonly channel: Channel,
    private readonly total: number,
  ) {
    const { token } = this;
    this.isAccepted = channel.attempt((to) => to.sendRequest(WorkDoneProgressCreateRequest.type, { token }));
    void this.send({ kind: 'begin', title: 'Indexing', percentage: 0, cancellable: false });
  }

  report(remaining: number): void {
    const done = this.total - remaining;
    const percentage = Math.floor((100 * done) / this.total);
    if (percentage <= this.percentage) return;
    this.percentage = percentage;
    void this.send({ kind: 'report', percentage, message: `${done} of ${this.total} files` });
  }

  end(): void {
    void this.send({ kind: 'end' });
  }

  private async send(
    value: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd,
  ): Promise<void> {
    if (!(await this.isAccepted)) return;
    await this.channel.attempt((to) => to.sendProgress(WorkDoneProgress.type, this.token, value));
  }
}
