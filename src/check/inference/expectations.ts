/** Compares values with declared types, and words the findings. */
import type * as tree from '../../syntax/tree.ts';
import type { Suggestion } from '../finding.ts';
import { closestName } from '../spelling.ts';
import type { Context } from './context.ts';
import { ANY, COMMENT_NIL, type Slot, type Type } from './model.ts';
import { printType } from './print.ts';
import { runtimeKind } from './type-scope.ts';
import { alternatives, isDeclaredOptional, nilOf, orUnknown, withoutLiterals, withoutNil } from './unions.ts';

export interface Expectation {
  readonly code: 'argument-type' | 'result-type' | 'assignment-type';
  readonly slot: Slot;
  /** Such as "parameter 'x' of 'f'". */
  readonly describe: () => string;
  readonly isElement?: boolean;
}

/** Reports a declared `T?` where nil fails, once for each variable, and gives the type without nil. */
export function expectPresent(
  context: Context,
  node: tree.Expression,
  type: Type,
  use: string,
  isLoose = false,
): Type {
  if (!isDeclaredOptional(type)) return type.kind === 'nil' ? type : withoutNil(type);
  const present = orUnknown(withoutNil(type));
  const subject = context.subjectOf(node);
  const name = context.quote(node);
  // Whether a field is set often follows from defaults or from other fields, which no annotation says.
  const isDoubtful =
    nilOf(type) === COMMENT_NIL && (isLoose || subject?.isField || subject?.declared?.isLoose);
  context.report({
    code: isDoubtful ? 'annotation-mismatch' : 'possibly-nil',
    range: node,
    message: `${name} may be nil where it is ${use}: found ${printType(type)}`,
    notes: context.notesAt(subject?.declared?.place, 'declared as optional here'),
    suggestion: { message: "test it first, give a default with 'or', or wrap it in 'assert'" },
  });
  if (subject !== undefined) context.flow.set(subject, present);
  return present;
}

/** A boolean in a comment is a flag, which nil serves as well as false. */
export function takesNil(context: Context, slot: Slot): boolean {
  if (context.scope.allowsNil(slot.type)) return true;
  return slot.origin !== 'ravi' && alternatives(slot.type).some((type) => runtimeKind(type) === 'boolean');
}

function suggestionFor(expected: Type, found: Type): Suggestion {
  const choices = alternatives(expected).flatMap((type) =>
    type.kind === 'literal' ? [String(type.value)] : [],
  );
  const closest = found.kind === 'literal' ? closestName(String(found.value), choices) : undefined;
  if (closest !== undefined) return { message: `did you mean "${closest}"?` };
  const conversion = `${runtimeKind(found)} to ${runtimeKind(withoutNil(expected))}`;
  if (conversion === 'string to number') return { message: "convert it with 'tonumber'" };
  if (conversion === 'number to string') return { message: "convert it with 'tostring'" };
  if (conversion === 'number to number') return { message: "round it with 'math.floor'" };
  if (expected.kind === 'collection' && expected.origin === 'array' && found.kind === 'shape') {
    return { message: `build an array with '@${printType(expected)} {...}'` };
  }
  return { message: 'change the value, or the declared type' };
}

/** Whether a value can have the type of a slot, leaving aside a nil that it merely may be. */
export function fits(context: Context, slot: Slot, found: Type, node: tree.Expression | undefined): boolean {
  if (found.kind === 'nil') return takesNil(context, slot);
  const expected = withoutNil(slot.type);
  if (expected.kind === 'integer' && node?.kind === 'Float') return Number.isInteger(node.value);
  if (expected.kind === 'collection' && expected.origin === 'array' && found.kind === 'shape')
    return found.name !== undefined;
  // A value that may be nil passes when it is, as in `f(flag and value or nil)`.
  if (
    nilOf(found) !== undefined &&
    !isDeclaredOptional(found) &&
    slot.origin === 'comment' &&
    takesNil(context, slot)
  )
    return true;
  return context.scope.overlaps(slot.type, withoutNil(found), slot.origin === 'library');
}

function expectElements(context: Context, table: tree.TableConstructor, expectation: Expectation): void {
  const { code, isElement } = expectation;
  // Comments give tuples inside lists only roughly, as in `string[][]`.
  const slot =
    isElement && expectation.slot.origin === 'comment'
      ? { ...expectation.slot, isLoose: true }
      : expectation.slot;
  const container = withoutNil(context.scope.expand(slot.type));
  for (const field of table.fields) {
    const name = field.kind === 'NamedField' ? field.name.text : undefined;
    let element: Slot | undefined;
    if (container.kind === 'collection' && (name === undefined || container.key.kind !== 'integer')) {
      element = { ...slot, type: container.value };
    } else if (container.kind === 'shape' && name !== undefined) {
      const declared = context.scope.fieldOf(container, name);
      if (declared?.isDeclared) element = { ...slot, type: declared.type, place: declared.place };
    }
    const found = withoutNil(context.typeOf(field.value));
    const describe = (): string =>
      `${name === undefined ? 'an element' : `field '${name}'`} of ${printType(container)}`;
    if (element !== undefined)
      expectType(context, field.value, found, {
        code,
        slot: element,
        describe,
        isElement: container.kind === 'collection',
      });
  }
}

/** `node` gives the value; with `isFirst` unset, as a later one of several. */
export function expectType(
  context: Context,
  node: tree.Expression,
  found: Type,
  expectation: Expectation,
  isFirst = true,
): void {
  const { code, slot } = expectation;
  if (slot.type === ANY || found === ANY) return;
  const isOptional = isDeclaredOptional(found);
  // The rules of the language have compared what the expression alone shows, except in calls.
  const isCompared =
    slot.origin === 'ravi' && code !== 'argument-type' && context.file.resolution.typeOf(node).kind !== 'any';
  if (isCompared || (isOptional && found.kind === 'nil') || fits(context, slot, found, node)) {
    if (node.kind === 'Table') expectElements(context, node, expectation);
    if (!isOptional || !isFirst || takesNil(context, slot)) return;
    if (!context.scope.overlaps(slot.type, withoutNil(found), true)) return;
    if (slot.origin === 'comment' && nilOf(found) === COMMENT_NIL && code === 'assignment-type') return;
    expectPresent(
      context,
      node,
      found,
      `used as ${printType(slot.type)} for ${expectation.describe()}`,
      slot.isLoose,
    );
    return;
  }
  const expected = context.scope.expand(slot.type);
  const showsLiteral = alternatives(expected).some(({ kind }) => kind === 'literal');
  const shown =
    isDeclaredOptional(slot.type) || slot.origin === 'library' ? slot.type : orUnknown(withoutNil(slot.type));
  context.report({
    code: slot.isLoose ? 'annotation-mismatch' : code,
    range: node,
    message: `expected ${printType(shown)} for ${expectation.describe()}, found ${printType(showsLiteral ? found : withoutLiterals(found))}`,
    notes: context.notesAt(slot.place, `declared as ${printType(shown)} here`),
    suggestion: suggestionFor(expected, found),
  });
}
