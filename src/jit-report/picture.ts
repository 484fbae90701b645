/** The trees as one SVG, which needs nothing from outside and holds no script. */
import { escapeMarkup } from '../text/markup.ts';
import { printable } from '../text/printable.ts';
import type { Report } from './report.ts';
import { treesOf, type TreeNode } from './trees.ts';

// In pixels. A column holds the functions, the versions, or what befell a version.
const COLUMN_WIDTHS = [270, 330, 470];
const COLUMN_GAP = 36;
const BOX_HEIGHT = 40;
const ROW_HEIGHT = 48;
const TREE_GAP = 20;
const MARGIN = 16;
const PADDING = 10;
/** Of the usual monospace fonts, at the size below. */
const CHARACTER_WIDTH = 7.3;
/** Browsers draw no taller picture well, and nobody would read it. */
const MAX_HEIGHT = 100_000;

const STYLE = `
svg { --text: #1f2328; --page: #fff; --rule: #8c959f; --plain: #f6f8fa;
  --good: #dafbe1; --warn: #fff8c5; --bad: #ffebe9; --note: #ddf4ff; }
@media (prefers-color-scheme: dark) {
  svg { --text: #e6edf3; --page: #0d1117; --rule: #656c76; --plain: #161b22;
    --good: #12261e; --warn: #342a0c; --bad: #3c1618; --note: #121d2f; }
}
text { font: 12px ui-monospace, monospace; fill: var(--text, #000); white-space: pre; }
.title { font-weight: bold; }
.page { fill: var(--page, #fff); }
path { fill: none; stroke: var(--rule, #888); }
g rect { fill: var(--plain, #eee); stroke: var(--rule, #888); }
.version rect { fill: var(--good, #dfd); }
.exit rect { fill: var(--warn, #ffd); }
.discard rect { fill: var(--bad, #fdd); }
.hazard rect { fill: var(--note, #def); }
.omission rect { fill: none; stroke-dasharray: 4; }
`;

export function drawTrees(report: Report): string {
  const shapes: string[] = [];
  let bottom = MARGIN;
  let omitted = report.code.omitted + report.code.entries.length;
  for (const tree of treesOf(report)) {
    if (bottom > MAX_HEIGHT) break;
    bottom = drawNode(shapes, tree, 0, bottom) + TREE_GAP;
    omitted--;
  }
  if (omitted > 0 || shapes.length === 0) {
    const title = omitted > 0 ? `and ${omitted} more` : 'No compiled code';
    bottom = drawNode(shapes, { role: 'omission', title, detail: '', children: [] }, 0, bottom) + TREE_GAP;
  }
  const width = leftOf(COLUMN_WIDTHS.length) - COLUMN_GAP + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom}" viewBox="0 0 ${width} ${bottom}">`,
    '<title>Versions and exits</title>',
    `<style>${STYLE}</style>`,
    '<rect class="page" width="100%" height="100%"/>',
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

function leftOf(column: number): number {
  return COLUMN_WIDTHS.slice(0, column).reduce((left, width) => left + width + COLUMN_GAP, MARGIN);
}

/** Gives the top of the next free row. */
function drawNode(shapes: string[], node: TreeNode, column: number, top: number): number {
  const { role, title, detail, children } = node;
  const left = leftOf(column);
  const width = COLUMN_WIDTHS[column];
  const label = (text: string): string =>
    escapeMarkup(fitted(printable(text), width - 2 * PADDING, role === 'code'));
  shapes.push(
    `<g class="${role}" transform="translate(${left} ${top})">` +
      `<title>${escapeMarkup(`${printable(title)}\n${printable(detail)}`)}</title>` +
      `<rect width="${width}" height="${BOX_HEIGHT}" rx="5"/>` +
      `<text class="title" x="${PADDING}" y="16">${label(title)}</text>` +
      `<text x="${PADDING}" y="32">${label(detail)}</text></g>`,
  );
  let next = top;
  for (const child of children) {
    const turn = COLUMN_GAP / 2;
    shapes.push(`<path d="M${left + width} ${top + BOX_HEIGHT / 2}h${turn}v${next - top}h${turn}"/>`);
    next = drawNode(shapes, child, column + 1, next);
  }
  return Math.max(next, top + ROW_HEIGHT);
}

/** A path tells most at its end, and other text at its start. The tooltip has all of it. */
function fitted(text: string, width: number, keepsEnd: boolean): string {
  const characters = [...text];
  const columns = characters.reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0);
  const room = Math.floor(width / CHARACTER_WIDTH);
  if (columns <= room) return text;
  const kept = Math.floor(((room - 1) * characters.length) / columns);
  return keepsEnd ? `…${characters.slice(-kept).join('')}` : `${characters.slice(0, kept).join('')}…`;
}
