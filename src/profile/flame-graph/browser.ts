/** The part of the DOM that the viewer uses. The compiler's own declarations would be visible to all the project. */

export interface PageEvent {
  readonly target: PageElement;
  readonly key: string;
  readonly altKey: boolean;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly clientX: number;
  readonly clientY: number;
  preventDefault(): void;
}

interface Listening {
  addEventListener(type: string, listener: (event: PageEvent) => void): void;
}

export interface PageElement extends Listening {
  textContent: string;
  className: string;
  hidden: boolean;
  disabled: boolean;
  readonly value: string;
  readonly style: { cssText: string };
  readonly dataset: Record<string, string | undefined>;
  readonly classList: { toggle(name: string, isOn: boolean): void };
  readonly children: ArrayLike<PageElement>;
  readonly clientWidth: number;
  readonly clientHeight: number;
  focus(options?: { preventScroll: boolean }): void;
  replaceChildren(...children: PageElement[]): void;
  scrollIntoView(options: { block: 'nearest' }): void;
  getBoundingClientRect(): { left: number; bottom: number };
}

export interface PageWindow extends Listening {
  readonly document: {
    readonly documentElement: PageElement;
    createElement(tag: string): PageElement;
    getElementById(id: string): PageElement;
  };
}
