/** The frame that every HTML report shares: one file, with no outside resources. */
import { escapeMarkup } from './markup.ts';

const BASE_STYLE = `
:root { color-scheme: light dark; --text: #1f2328; --faint: #59636e; --page: #fff; --panel: #f6f8fa; --rule: #d1d9e0;
  --good: #1a7f37; --bad: #cf222e; --warn: #9a6700; --accent: #0969da;
  --good-tint: #dafbe1; --bad-tint: #ffebe9; --warn-tint: #fff8c5; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6edf3; --faint: #9198a1; --page: #0d1117; --panel: #161b22; --rule: #3d444d;
    --good: #3fb950; --bad: #ff7b72; --warn: #d29922; --accent: #4493f8;
    --good-tint: #12261e; --bad-tint: #3c1618; --warn-tint: #342a0c; }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page);
  max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
a { color: var(--accent); }
pre, code { font: 13px/1.45 ui-monospace, monospace; }
table { border-collapse: collapse; }
`;

/** `style` and `body` are markup; the title is text. */
export function htmlPage(title: string, style: string, body: string): string {
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeMarkup(title)}</title>`,
    `<style>${BASE_STYLE}${style}</style></head>`,
    `<body>${body}</body></html>\n`,
  ].join('\n');
}
