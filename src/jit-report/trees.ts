/** Each function's versions and what befell them, as nodes that can be printed or drawn. */
import { counted } from '../text/counted.ts';
import type { Incident } from './records.ts';
import { byCount, excerpt, type Report } from './report.ts';
import type { CompiledCode, Tally, Version } from './summary.ts';
import { codeText, detailText, meaningOf, placeText } from './wording.ts';

export interface TreeNode {
  readonly role: 'code' | 'version' | 'omission' | Incident['event'];
  readonly title: string;
  readonly detail: string;
  readonly children: readonly TreeNode[];
}

/** One at a time, since all of them can be much larger than the summary. */
export function* treesOf({ code, summary, top }: Report): Generator<TreeNode> {
  for (const each of code.entries) {
    const children = each.versions.map((version) => versionNode(version, top));
    const lost = each.versionCount - children.length;
    if (lost > 0) children.splice(-1, 0, omission(counted(lost, 'more version')));
    const detail = placeText(each) + (summary.runs > 1 ? `, run ${each.run}` : '');
    yield { role: 'code', title: codeText(each), detail, children };
  }
}

function versionNode(version: Version, top: number): TreeNode {
  const { code, number, time, bytes, provisional, inlined, inlinedCount, branches, discard } = version;
  const facts = [`at ${Math.round(time)} ms`, counted(bytes, 'byte')];
  if (provisional) facts.push('provisional');
  if (inlinedCount > 0)
    facts.push(`inlines ${inlined.join(', ')}${inlinedCount > inlined.length ? ', ...' : ''}`);
  const sorted = [...branches.values()].sort(byCount);
  const { entries } = excerpt(sorted, top);
  const hidden = sorted.slice(entries.length).reduce((sum, { count }) => sum + count, version.unlisted);
  const children = entries.map((branch) => branchNode(code, branch));
  if (hidden > 0) children.push(omission(counted(hidden, 'more event')));
  if (discard !== undefined) {
    const detail = discard.detail ?? (meaningOf(discard.reason) || discard.reason);
    children.push({ role: 'discard', title: 'discarded', detail, children: [] });
  }
  return { role: 'version', title: `version ${number}`, detail: facts.join(', '), children };
}

function branchNode(code: CompiledCode, { incident, count }: Tally): TreeNode {
  const { event, reason, file, line } = incident;
  const where = file === code.file ? `line ${line}` : placeText(incident);
  const title = `${event === 'exit' ? counted(count, event) : event} at ${where}`;
  return {
    role: event,
    title,
    detail: `${reason}: ${detailText(incident) || meaningOf(reason)}`,
    children: [],
  };
}

function omission(title: string): TreeNode {
  return { role: 'omission', title, detail: '', children: [] };
}
