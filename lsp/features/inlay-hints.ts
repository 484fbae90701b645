/** The inferred types of locals and results, where the code does not show them. */
import { type InlayHint, InlayHintKind, InlayHintRequest } from 'vscode-languageserver';
import { printType, printWidened } from '../../src/types/print.ts';
import type { Type } from '../../src/types/type.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import type { Analysis } from '../../src/check/project/project.ts';
import type * as tree from '../../src/syntax/tree.ts';
import type { Feature } from '../server/feature.ts';
import { endOfParameters } from './safe-annotations.ts';
import { type Node, walk } from '../../src/syntax/visit.ts';

const MAX_LABEL_LENGTH = 40;
const SHOWS_ITS_TYPE = /^(?:Nil|Boolean|Integer|Float|String|Function|Table|Cast)$/;

interface Hint {
  readonly offset: number;
  readonly types: readonly Type[];
}

function isObvious(value: tree.Expression | undefined): boolean {
  const operand = value?.kind === 'Unary' && value.operator === '-' ? value.operand : value;
  return operand !== undefined && SHOWS_ITS_TYPE.test(operand.kind);
}

function saysSomething(type: Type): boolean {
  return !/^(?:any|never|nil|table)$/.test(printType(type));
}

function hintsOf({ file, inferred }: Analysis, node: Node): Hint[] {
  if (node.kind === 'Local' || node.kind === 'GenericFor') {
    return node.bindings.flatMap(({ name, annotation, end }, index) => {
      const isShown = annotation !== undefined || (node.kind === 'Local' && isObvious(node.values[index]));
      return isShown || /^_?$/.test(name.text) ? [] : [{ offset: end, types: [inferred.typeOf(name)] }];
    });
  }
  if (node.kind !== 'Function' || node.results !== undefined) return [];
  const signature = inferred.typeOf(node);
  const offset = endOfParameters(file.source, node);
  if (signature.kind !== 'signature' || offset === undefined) return [];
  const results = (signature.results ?? []).filter(({ origin }) => origin === 'inference');
  return [{ offset, types: results.map(({ type }) => type) }];
}

function labelOf({ types }: Hint): string {
  const characters = [...decodeText(types.map(printWidened).join(', '))];
  return `: ${characters.slice(0, MAX_LABEL_LENGTH).join('')}${characters.length > MAX_LABEL_LENGTH ? '…' : ''}`;
}

export const INLAY_HINTS: Feature = {
  capabilities: () => ({ inlayHintProvider: true }),
  register(server): void {
    server.handle(InlayHintRequest.type, ({ textDocument, range }): InlayHint[] => {
      const document = server.document(textDocument.uri);
      if (document === undefined) return [];
      const { analysis } = document;
      const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
      const hints: Hint[] = [];
      walk(analysis.file.chunk, (node) => {
        if (node.end < from || node.start > to) return false;
        hints.push(...hintsOf(analysis, node));
        return true;
      });
      return hints
        .filter(({ offset, types }) => from <= offset && offset <= to && types.some(saysSomething))
        .map((hint) => ({
          position: document.positionAt(hint.offset),
          label: labelOf(hint),
          kind: InlayHintKind.Type,
        }));
    });
  },
};
