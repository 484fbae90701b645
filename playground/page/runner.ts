/** Runs one program at a time, each in a worker of its own, and shows what it does. */
import type { RunEvent } from './protocol.ts';

export interface RunView {
  readonly output: HTMLElement;
  readonly status: HTMLElement;
  readonly stopButton: HTMLButtonElement;
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds.toFixed(1)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

export class Runner {
  private worker: Worker | undefined;
  private startedAt = 0;

  constructor(private readonly view: RunView) {}

  run(source: string): void {
    this.clear();
    const worker = new Worker('run-worker.js', { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<RunEvent>): void => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = ({ message }): void => {
      this.note('error', message ?? 'The worker could not be loaded.');
      this.end('Failed');
    };
    worker.postMessage(source);
    this.worker = worker;
    this.startedAt = performance.now();
    this.view.stopButton.disabled = false;
    this.view.status.textContent = 'Running…';
  }

  stop(): void {
    this.end(`Stopped after ${duration(performance.now() - this.startedAt)}`);
  }

  clear(): void {
    this.end('');
    this.view.output.replaceChildren();
  }

  private receive(event: RunEvent): void {
    if (event.kind === 'output') this.view.output.append(event.text);
    else if (event.kind === 'truncated') this.note('notice', 'Further output is not shown.');
    else {
      if (event.error !== undefined) this.note('error', event.error);
      this.end(
        `${event.error === undefined ? 'Finished in' : 'Failed after'} ${duration(event.milliseconds)}`,
      );
    }
  }

  private note(className: string, textContent: string): void {
    const note = Object.assign(document.createElement('div'), { className, textContent });
    this.view.output.append(note);
    note.scrollIntoView({ block: 'nearest' });
  }

  private end(status: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.view.stopButton.disabled = true;
    this.view.status.textContent = status;
  }
}
