/**
 * The flame graph's script. It runs in the browser from its own text, so it can use only constant enums and the
 * functions that `viewerScript` lists.
 */
import { shareText, timeText } from '../wording.ts';
import type { PageElement, PageEvent, PageWindow } from './browser.ts';
import type { Graph, GraphFunction } from './graph.ts';

export const enum Size {
  RowPixels = 20,
  /** A narrower box has no room for a letter. */
  LabelPixels = 24,
  /** Of more, the widest are drawn, which keeps a redraw quick. */
  MostBoxes = 4000,
}

interface Call {
  readonly index: number;
  readonly callee: GraphFunction;
  readonly parent: Call | undefined;
  readonly children: Call[];
  readonly depth: number;
  /** In milliseconds, as are the next two. */
  readonly self: number;
  total: number;
  /** Its left edge. */
  start: number;
}

interface View {
  readonly document: PageWindow['document'];
  readonly calls: readonly Call[];
  readonly boxes: Map<Call, PageElement>;
  matches: ReadonlySet<GraphFunction>;
  /** The calls that match and have no caller that does, the widest first. */
  found: Call[];
  zoomed: Call;
  selected: Call;
}

export function viewerScript(): string {
  const layout = [callsOf, lineageOf, visibleCalls, shareText, timeText];
  const drawing = [element, draw, boxOf, showTip, hideTip];
  const actions = [start, zoom, select, search, showNextMatch, pressInGraph, pressAnywhere, callAt];
  return `${[...layout, ...drawing, ...actions].join('\n')}\n${start.name}(window);`;
}

function start(window: PageWindow): void {
  const { document } = window;
  const calls = callsOf(JSON.parse(document.getElementById('data').textContent) as Graph);
  const [root] = calls;
  const view: View = {
    document,
    calls,
    boxes: new Map(),
    matches: new Set(),
    found: [],
    zoomed: root,
    selected: root,
  };
  const graph = element(view, 'graph');
  graph.addEventListener('click', (event) => zoom(view, callAt(view, event) ?? view.zoomed));
  graph.addEventListener('mousemove', (event) =>
    showTip(view, callAt(view, event), event.clientX, event.clientY),
  );
  for (const type of ['mouseleave', 'blur']) graph.addEventListener(type, () => hideTip(view));
  graph.addEventListener('keydown', (event) => pressInGraph(view, event));
  element(view, 'reset').addEventListener('click', () => zoom(view, root));
  element(view, 'search').addEventListener('input', () => search(view));
  window.addEventListener('keydown', (event) => pressAnywhere(view, event));
  window.addEventListener('resize', () => draw(view));
  search(view);
}

function callsOf({ functions, callees, depths, selves }: Graph): Call[] {
  const path: Call[] = [];
  const calls = depths.map((depth, index) => {
    const parent = depth === 0 ? undefined : path[depth - 1];
    const [callee, self] = [functions[callees[index]], selves[index] / 1000];
    path[depth] = { index, callee, parent, children: [], depth, self, total: self, start: 0 };
    parent?.children.push(path[depth]);
    return path[depth];
  });
  for (const { parent, total } of calls.toReversed()) if (parent !== undefined) parent.total += total;
  for (const call of calls) {
    let edge = call.start;
    for (const child of call.children) {
      child.start = edge;
      edge += child.total;
    }
  }
  return calls;
}

/** The call, and then its callers. */
function lineageOf(call: Call): Call[] {
  const lineage: Call[] = [];
  for (let each: Call | undefined = call; each !== undefined; each = each.parent) lineage.push(each);
  return lineage;
}

function visibleCalls({ zoomed }: View, pixels: number): Call[] {
  const wide = [zoomed];
  for (const { children } of wide)
    for (const child of children) if (child.total * pixels >= zoomed.total) wide.push(child);
  // The sort is stable, so no call outlasts its caller.
  const widest = wide.sort((left, right) => right.total - left.total).slice(0, Size.MostBoxes);
  return lineageOf(zoomed).slice(1).reverse().concat(widest);
}

function element({ document }: View, id: string): PageElement {
  return document.getElementById(id);
}

function draw(view: View): void {
  const rows = element(view, 'rows');
  const pixels = rows.clientWidth;
  const calls = visibleCalls(view, pixels);
  view.boxes.clear();
  for (const call of calls) view.boxes.set(call, boxOf(view, call, pixels));
  rows.replaceChildren(...view.boxes.values());
  rows.style.cssText = `height:${(Math.max(...calls.map(({ depth }) => depth)) + 1) * Size.RowPixels}px`;
  element(view, 'reset').disabled = view.zoomed.depth === 0;
}

function boxOf(view: View, call: Call, pixels: number): PageElement {
  const { zoomed, matches } = view;
  const { callee, depth } = call;
  const isCaller = depth < zoomed.depth;
  const left = isCaller ? 0 : (call.start - zoomed.start) / zoomed.total;
  const width = isCaller ? 1 : call.total / zoomed.total;
  const shade = [...callee.name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 37, 0);
  const box = view.document.createElement('div');
  box.className = callee.kind;
  box.classList.toggle('caller', isCaller);
  box.classList.toggle('match', matches.has(callee));
  box.classList.toggle('selected', call === view.selected);
  box.dataset.call = String(call.index);
  box.style.cssText = `left:${100 * left}%;width:${100 * width}%;top:${depth * Size.RowPixels}px;--shade:${shade}`;
  if (width * pixels >= Size.LabelPixels)
    box.textContent = callee.name === '(anonymous)' ? `${callee.name} ${callee.place}` : callee.name;
  return box;
}

/** It goes beside the point, on whichever side has room. */
function showTip(view: View, call: Call | undefined, x: number, y: number): void {
  if (call === undefined) return hideTip(view);
  const tip = element(view, 'tip');
  const whole = view.calls[0].total;
  const times = [call.total, call.self].map((time) => `${timeText(time)} (${shareText(time, whole)})`);
  [call.callee.name, call.callee.place, `Total ${times[0]}`, `Self ${times[1]}`].forEach(
    (text, line) => (tip.children[line].textContent = text),
  );
  tip.hidden = false;
  tip.style.cssText = '';
  const { clientWidth, clientHeight } = view.document.documentElement;
  const left = Math.max(0, Math.min(x + 12, clientWidth - tip.clientWidth - 8));
  const top = y + 20 + tip.clientHeight < clientHeight ? y + 12 : y - tip.clientHeight - 24;
  tip.style.cssText = `left:${left}px;top:${top}px`;
}

function hideTip(view: View): void {
  element(view, 'tip').hidden = true;
}

function callAt({ calls }: View, { target }: PageEvent): Call | undefined {
  return target.dataset.call === undefined ? undefined : calls[Number(target.dataset.call)];
}

function zoom(view: View, call: Call): void {
  view.zoomed = view.selected = call;
  hideTip(view);
  draw(view);
  view.boxes.get(call)?.scrollIntoView({ block: 'nearest' });
}

/** Zooms, if the call could not be seen otherwise. */
function select(view: View, call: Call | undefined): void {
  if (call === undefined) return;
  view.boxes.get(view.selected)?.classList.toggle('selected', false);
  view.selected = call;
  if (!view.boxes.has(call)) zoom(view, call);
  const box = view.boxes.get(call);
  if (box === undefined) return;
  box.classList.toggle('selected', true);
  box.scrollIntoView({ block: 'nearest' });
  const { left, bottom } = box.getBoundingClientRect();
  showTip(view, call, left, bottom - 8);
}

function search(view: View): void {
  const { calls } = view;
  const query = element(view, 'search').value.trim().toLowerCase();
  const candidates = query === '' ? [] : [...new Set(calls.slice(1).map(({ callee }) => callee))];
  view.matches = new Set(
    candidates.filter(({ name, place }) => `${name} ${place}`.toLowerCase().includes(query)),
  );
  view.found = [];
  let matchDepth = Infinity;
  for (const call of calls) {
    if (call.depth > matchDepth) continue;
    matchDepth = view.matches.has(call.callee) ? call.depth : Infinity;
    if (matchDepth < Infinity) view.found.push(call);
  }
  view.found.sort((left, right) => right.total - left.total);
  const time = view.found.reduce((sum, { total }) => sum + total, 0);
  const verdict =
    time === 0 ? 'No match' : `${timeText(time)} (${shareText(time, calls[0].total)}) in matches`;
  element(view, 'found').textContent = query === '' ? '' : verdict;
  element(view, 'graph').classList.toggle('searching', query !== '');
  hideTip(view);
  draw(view);
}

function showNextMatch(view: View): void {
  select(view, view.found.at((view.found.indexOf(view.selected) + 1) % view.found.length));
}

function pressInGraph(view: View, event: PageEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const { selected } = view;
  const siblings = selected.parent?.children ?? [];
  if (event.key === 'ArrowUp') select(view, selected.parent);
  else if (event.key === 'ArrowDown') select(view, selected.children[0]);
  else if (event.key === 'ArrowLeft') select(view, siblings[siblings.indexOf(selected) - 1]);
  else if (event.key === 'ArrowRight') select(view, siblings[siblings.indexOf(selected) + 1]);
  else if (event.key === 'Enter') zoom(view, selected);
  else return;
  event.preventDefault();
}

function pressAnywhere(view: View, event: PageEvent): void {
  const field = element(view, 'search');
  if (event.key === 'Escape') {
    // In the field, the browser also clears the text.
    zoom(view, view.calls[0]);
    if (event.target === field && field.value === '') element(view, 'graph').focus({ preventScroll: true });
  } else if (event.target === field) {
    if (event.key === 'Enter') showNextMatch(view);
  } else if (event.key === '/') {
    event.preventDefault();
    field.focus();
  }
}
