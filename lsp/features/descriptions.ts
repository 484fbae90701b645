/** What is known of a name, in the words that hover, completion and signature help share. */
import { type MarkupContent, MarkupKind } from 'vscode-languageserver';
import type { Inferred } from '../../src/check/inference/inferred.ts';
import { printSignature, printType } from '../../src/types/print.ts';
import { ANY, type Signature, type Type } from '../../src/types/type.ts';
import { withoutLiterals, withoutNil } from '../../src/types/unions.ts';
import { decodeText } from '../../runtime/values/bytes.ts';
import type { Analysis } from '../../src/check/project/project.ts';
import type * as tree from '../../src/syntax/tree.ts';

/** Texts are byte strings. */
export interface Described {
  readonly type: Type;
  readonly doc: string | undefined;
}

export function signatureOf(inferred: Inferred, type: Type): Signature | undefined {
  const callable = withoutNil(inferred.expand(type));
  return callable.kind === 'signature' ? callable : undefined;
}

/** As a call with a colon sees it. */
export function withoutReceiver(signature: Signature): Signature {
  return { ...signature, parameters: signature.parameters.slice(1) };
}

/** Where the checker gives up on a use, as on the target of an assignment, the declaration still tells. */
export function describeName({ file, inferred }: Analysis, name: tree.Name): Described {
  const variable = file.resolution.variableOf(name);
  let type = inferred.typeOf(name);
  if (type.kind === 'any' && variable?.declaration !== undefined) {
    if (!variable.isReassigned || variable.type.kind !== 'any') type = inferred.typeOf(variable.declaration);
  } else if (type.kind === 'any' && file.resolution.environmentOf(name).declaration === undefined) {
    type = inferred.global(name.text)?.type ?? ANY;
  }
  return { type, doc: inferred.docOf(name) };
}

export function describeField(analysis: Analysis, node: tree.Member | tree.MethodCall): Described {
  const { inferred } = analysis;
  const [field] = inferred.fieldsNamed(receiverOf(analysis, node), node.name.text);
  const narrowed = node.kind === 'Member' ? inferred.typeOf(node) : ANY;
  return {
    type: narrowed.kind === 'any' ? (field?.type ?? ANY) : narrowed,
    doc: inferred.docAt(field?.anchor),
  };
}

export function receiverOf(analysis: Analysis, { object }: tree.Member | tree.MethodCall): Type {
  return object.kind === 'Name' ? describeName(analysis, object).type : analysis.inferred.typeOf(object);
}

/** `name` alone if the object is more than a short path. */
export function qualifiedName({ file }: Analysis, node: tree.Member | tree.MethodCall): string {
  const path = file.source.text.slice(node.object.start, node.name.end);
  return /^[\w.:]{1,60}$/.test(path) ? path : node.name.text;
}

export function printDeclaration(name: string, type: Type): string {
  if (type.kind === 'signature') return `function ${printSignature(type, name)}`;
  return `${name}: ${printType(type.kind === 'literal' ? withoutLiterals(type) : type)}`;
}

/** A client lists its formats in order of preference. */
export function prefersMarkdown(formats: readonly MarkupKind[] | undefined): boolean {
  return formats?.[0] === MarkupKind.Markdown;
}

export function documentationOf(
  doc: string | undefined,
  formats: readonly MarkupKind[] | undefined,
): string | MarkupContent | undefined {
  if (!doc) return undefined;
  const value = decodeText(doc);
  return prefersMarkdown(formats) ? { kind: MarkupKind.Markdown, value } : value;
}
