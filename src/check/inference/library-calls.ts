/** What calls of the library must keep to, beyond their signatures. */
import { printType, printWidened } from '../../types/print.ts';
import { ANY, INTEGER, NUMBER, TABLE, type Type } from '../../types/type.ts';
import { alternatives, runtimeKind, withoutNil } from '../../types/unions.ts';
import { withoutParentheses } from '../declarations/idioms.ts';
import { assignable, isCertain } from '../relation/assignable.ts';
import { indexersFor } from '../relation/indexing.ts';
import type { CallSite } from './arguments.ts';
import { writeElement } from './assignments.ts';
import type { Body } from './body.ts';
import { expectPresent, expectType } from './expectations.ts';

const DIRECTIVE = /%[-+ #0-9.]*(.)/gs;

function checkFormat(body: Body, { nodes, values }: CallSite): void {
  const format = nodes.length === 0 ? undefined : withoutParentheses(nodes[0]);
  if (format?.kind !== 'String') return;
  const directives = [...format.value.matchAll(DIRECTIVE)].filter(([, letter]) => letter !== '%');
  for (const [position, [directive, letter]] of directives.entries()) {
    const node = nodes[position + 1];
    const found = values.types[position + 1];
    const type = 'cdiouxX'.includes(letter) ? INTEGER : 'aAeEfgG'.includes(letter) ? NUMBER : ANY;
    if (node === undefined || found === undefined) return;
    if (type === ANY) continue;
    if (
      !assignable(body.index, found, type, { converts: true, rounds: body.file.platform.hasOnlyFloats }).some(
        isCertain,
      )
    ) {
      expectPresent(body, node, found, `formatted with '${directive}'`, 'may work');
      continue;
    }
    body.report({
      code: 'format-argument-type',
      range: node,
      message: `expected ${printType(type)} for '${directive}', found ${printWidened(found)}`,
      suggestion: { message: runtimeKind(found) === 'number' ? "use '%g', or round the value" : "use '%s'" },
    });
  }
}

function checkIterated(body: Body, name: string, { nodes: [node], values }: CallSite): void {
  const [type] = values.types;
  if (node === undefined || type === undefined) return;
  const slot = { name: 't', type: TABLE, origin: 'library', anchor: undefined } as const;
  const describe = (): string => `the argument of '${name}'`;
  // `ipairs` indexes whatever it is given, and a host's objects can be iterated.
  const isIterable = (member: Type): boolean => member.kind === 'userdata';
  if (!alternatives(type).some(isIterable))
    expectType(body, node, type, { code: 'argument-type', slot, describe, isEvident: () => false });
}

export function checkLibraryCall(body: Body, name: string, site: CallSite): void {
  const { nodes, values } = site;
  if (name === 'string.format') return checkFormat(body, site);
  if (name === 'pairs' || name === 'ipairs') return checkIterated(body, name, site);
  if (name !== 'table.insert' || nodes.length < 2 || values.types.length < nodes.length) return;
  const list = withoutNil(values.types[0]);
  const isDeclared = list.kind === 'collection' || list.kind === 'named';
  const last = nodes.length - 1;
  if (isDeclared)
    writeElement(
      body,
      list,
      indexersFor(body.index, list, INTEGER),
      nodes[0],
      nodes[last],
      values.types[last],
    );
}
