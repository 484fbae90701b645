/** Declarations and assignments. */
import type * as tree from '../../syntax/tree.ts';
import type { DocBlock } from '../annotations/doc-block.ts';
import type { Context, Values } from './context.ts';
import { expectType } from './expectations.ts';
import { blockOf, evaluate, evaluateList, valueAt } from './expressions.ts';
import { checkBounds, defineField, escape, indexable, writeElement, writeField } from './fields.ts';
import { defineFunction } from './functions.ts';
import { ANY, detached, newShape, type Slot, type Type } from './model.ts';
import { raviSlot } from './ravi-types.ts';
import { fieldNameOf } from './survey.ts';
import {
  isDeclaredOptional,
  keep,
  nilOf,
  orUnknown,
  trusted,
  trustedComment,
  withoutLiterals,
  withoutNil,
} from './unions.ts';

/** The type of a declared variable just after it has been given a value. */
function refined(context: Context, slot: Slot, value: Type): Type {
  const declared = context.scope.expand(slot.type);
  if (value.kind === 'collection' && value.fixed !== undefined) return value;
  if (value.kind === 'nil') return slot.origin === 'ravi' ? declared : trusted(declared);
  if (value === ANY) return trusted(declared);
  if (isDeclaredOptional(value)) return declared;
  const possible = keep(declared, (member) => context.scope.overlaps(member, withoutNil(value), false));
  if (possible.kind === 'never') return ANY;
  return nilOf(value) === undefined ? orUnknown(withoutNil(possible)) : trusted(declared);
}

/** A parameter has no `value`. */
export function declareVariable(
  context: Context,
  name: tree.Name,
  slot: Slot | undefined,
  value: Type | undefined,
): void {
  const variable = context.file.resolution.variableOf(name);
  if (variable === undefined) return;
  const subject = context.subjectOfVariable(variable);
  const isShared = context.survey.assignedByClosures.has(variable);
  let type = value ?? ANY;
  subject.declared = slot;
  if (slot !== undefined) {
    const declared = context.scope.expand(slot.type);
    subject.base = isShared ? trustedComment(declared) : declared;
    const isUnknown =
      value === undefined || value === ANY || (value.kind === 'nil' && !variable.isReassigned);
    type = isUnknown || isShared ? subject.base : refined(context, slot, type);
  } else if (isShared) {
    type = ANY;
  }
  if (variable.isReassigned) context.flow.set(subject, type);
  else subject.base = type;
  context.types.set(name, slot?.type ?? withoutLiterals(type));
}

/** The table after `---@class` is that class. */
function asClass(context: Context, block: DocBlock | undefined, value: Type): Type {
  const shape = block?.declaredClass;
  if (shape === undefined) return value;
  if (value.kind !== 'shape' || value.isOpen || value.path !== shape.path) shape.isOpen = true;
  if (value.kind !== 'shape' || value === shape) return shape;
  for (const [name, field] of value.fields) if (!shape.fields.has(name)) shape.fields.set(name, { ...field });
  shape.parents = [...shape.parents, ...value.parents];
  return shape;
}

function evaluateValues(
  context: Context,
  node: tree.Local | tree.Assignment,
  block: DocBlock | undefined,
  owner?: Type,
): Values {
  const [first] = node.values;
  if (node.values.length !== 1 || first.kind !== 'Function') return evaluateList(context, node.values);
  const target = node.kind === 'Local' ? node.bindings[0] : node.targets[0];
  return { types: [defineFunction(context, first, { block, owner, target })], rest: undefined };
}

function expectVariable(
  context: Context,
  slot: Slot,
  name: string,
  value: tree.Expression | undefined,
  type: Type,
): void {
  // Clearing a variable, or starting it as nil, is common where a comment gives its type.
  if (value === undefined || (type.kind === 'nil' && slot.origin !== 'ravi')) return;
  expectType(context, value, type, { code: 'assignment-type', slot, describe: () => `variable '${name}'` });
}

/** Of `local value, problem = f()`, a test of one result speaks for the others. */
function resultAt(node: tree.Local | tree.Assignment, values: Values, index: number): Type {
  const count = node.kind === 'Local' ? node.bindings.length : node.targets.length;
  return count > node.values.length ? trustedComment(valueAt(values, index)) : valueAt(values, index);
}

export function walkLocal(context: Context, node: tree.Local): void {
  const block = blockOf(context, node);
  const values = evaluateValues(context, node, block);
  node.bindings.forEach(({ name, annotation }, index) => {
    const slot =
      annotation === undefined ? block?.variables[index] : raviSlot(context, name.text, annotation);
    let type = resultAt(node, values, index);
    if (index === 0) type = asClass(context, block, type);
    if (slot !== undefined) {
      expectVariable(context, slot, name.text, node.values[index], type);
      escape(context, type);
    }
    declareVariable(context, name, slot, type);
    noteDoc(context, name, block);
  });
}

function noteDoc(context: Context, name: tree.Name, block: DocBlock | undefined): void {
  const variable = context.file.resolution.variableOf(name);
  if (variable !== undefined && block?.doc !== undefined) context.docs.set(variable, block.doc);
}

export function walkLocalFunction(context: Context, node: tree.LocalFunction): void {
  const block = context.comments.leading.get(node.start);
  declareVariable(
    context,
    node.name,
    undefined,
    defineFunction(context, node.definition, { block, target: node.name }),
  );
  noteDoc(context, node.name, block);
}

interface Write {
  readonly target: tree.AssignmentTarget;
  readonly owner: Type;
  readonly type: Type;
  readonly value: tree.Expression | undefined;
  readonly block: DocBlock | undefined;
}

function assignName(context: Context, name: tree.Name, { type, value, block }: Write): void {
  const variable = context.file.resolution.variableOf(name);
  if (variable === undefined) {
    const { isMeta } = context.comments;
    if (isMeta && context.globals.fields.has(name.text)) {
      // A later declaration replaces a function, and adds to a table.
      if (type.kind === 'shape') return;
      context.globals.fields.delete(name.text);
    }
    // Other files may assign to a global too, which is likely unless it is a function.
    const isStable = type.kind === 'signature' && context.survey.globalAssignments.get(name.text) === 1;
    if (!isMeta) escape(context, type);
    defineField(context, context.globals, {
      name: name.text,
      range: name,
      type,
      block,
      rivals: isMeta || isStable ? 0 : 1,
    });
    return;
  }
  const subject = context.subjectOfVariable(variable);
  const slot = subject.declared;
  const isShared = context.survey.assignedByClosures.has(variable);
  escape(context, type);
  if (slot === undefined) return context.flow.assign(subject, isShared ? ANY : type);
  // A comment on a parameter describes what callers pass; the body may reuse the name.
  if (slot.origin !== 'ravi' && slot.name !== '') {
    const isSameKind =
      !isShared &&
      type !== ANY &&
      type.kind !== 'nil' &&
      context.scope.overlaps(slot.type, withoutNil(type), false);
    const kept = isSameKind ? refined(context, slot, type) : isShared ? ANY : type;
    return context.flow.assign(subject, kept);
  }
  expectVariable(context, slot, name.text, value, type);
  context.flow.assign(subject, refined(context, slot, type));
}

function assign(context: Context, write: Write): void {
  const { target, owner, type, value, block } = write;
  if (target.kind === 'Name') return assignName(context, target, write);
  const name = fieldNameOf(target);
  if (owner.kind === 'collection') {
    if (target.kind === 'Index') checkBounds(context, owner, target.key);
    if (value !== undefined && (name === undefined || owner.key.kind !== 'integer'))
      writeElement(context, owner, value, type);
  } else if (name === undefined) {
    escape(context, owner);
  } else {
    const rivals =
      (context.survey.lateAssignments.get(name) ?? 0) - (context.frame === context.chunkFrame ? 0 : 1);
    const range = target.kind === 'Member' ? target.name : target.key;
    writeField(context, owner, { name, range, type, block, rivals }, value);
    if (
      context.comments.isMeta &&
      target.object.kind === 'Name' &&
      owner.kind === 'shape' &&
      owner.path !== context.file.path
    ) {
      defineField(context, context.globals, {
        name: detached(`${target.object.text}.${name}`),
        range,
        type,
        block,
        rivals,
      });
    }
  }
  if (owner.kind !== 'shape' || name === undefined) escape(context, type);
  const subject = context.subjectOf(target);
  if (subject !== undefined)
    context.flow.assign(
      subject,
      type === ANY ? ANY : subject.base === ANY ? undefined : trusted(subject.base),
    );
}

function evaluateOwner(context: Context, target: tree.AssignmentTarget): Type {
  if (target.kind === 'Name') return ANY;
  const owner = indexable(context, target.object, evaluate(context, target.object));
  if (target.kind === 'Index') evaluate(context, target.key);
  return owner;
}

export function walkAssignment(context: Context, node: tree.Assignment): void {
  const block = blockOf(context, node);
  const owners = node.targets.map((target) => evaluateOwner(context, target));
  const values = evaluateValues(context, node, block, owners[0]);
  node.targets.forEach((target, index) => {
    const type =
      index === 0 ? asClass(context, block, resultAt(node, values, 0)) : resultAt(node, values, index);
    assign(context, {
      target,
      owner: owners[index],
      type,
      value: node.values[index],
      block: index === 0 ? block : undefined,
    });
  });
}

function methodTableOf(context: Context, object: tree.Expression): Type {
  const subject = context.subjectOf(object);
  if (subject === undefined) return ANY;
  const shape = context.methodTables.get(subject) ?? newShape(context.file.path);
  context.methodTables.set(subject, shape);
  return shape;
}

export function walkFunctionDeclaration(context: Context, node: tree.FunctionDeclaration): void {
  const { target, definition } = node;
  const block = context.comments.leading.get(node.start);
  let owner = evaluateOwner(context, target);
  const isImported = owner.kind === 'shape' && owner.name === undefined && owner.path !== context.file.path;
  if ((owner === ANY || isImported) && node.isMethod && target.kind === 'Member')
    owner = methodTableOf(context, target.object);
  const type = defineFunction(context, definition, { block, owner, target });
  assign(context, { target, owner, type, value: definition, block });
}
