/** Coverage as a tracefile, after geninfo(1). */
import type { Coverage, FileCoverage } from './coverage.ts';

export function lcovText(coverage: Coverage): string {
  return [...coverage]
    .map(([path, file]) => `TN:\nSF:${oneLine(path)}\n${record(file).join('\n')}\nend_of_record\n`)
    .join('');
}

function oneLine(text: string): string {
  return text.replace(/[\0-\x1f\x7f]/g, '?');
}

function record({ functions, decisions, lines }: FileCoverage): string[] {
  // A name must be unique in its file, and ends at a comma.
  const named = [...functions].map(([key, each]) => ({
    ...each,
    name: `${oneLine(each.name).replaceAll(',', '?')}@${key.replace(/:0$/, '')}`,
  }));
  const branches = [...decisions].flatMap(([key, { line, ways }]) =>
    ways.map(
      (count, way) => `BRDA:${line},${key.split(':')[1]},${way},${ways[0] + ways[1] === 0 ? '-' : count}`,
    ),
  );
  const hit = (counts: number[]): number => counts.filter((count) => count > 0).length;
  return [
    ...named.map(({ line, name }) => `FN:${line},${name}`),
    ...named.map(({ calls, name }) => `FNDA:${calls},${name}`),
    `FNF:${named.length}`,
    `FNH:${hit(named.map(({ calls }) => calls))}`,
    ...branches,
    `BRF:${branches.length}`,
    `BRH:${hit([...decisions.values()].flatMap(({ ways }) => ways))}`,
    ...[...lines].sort(([left], [right]) => left - right).map(([line, count]) => `DA:${line},${count}`),
    `LF:${lines.size}`,
    `LH:${hit([...lines.values()])}`,
  ];
}
