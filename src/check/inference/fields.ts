/** Reads and writes of fields and elements. */
import type * as tree from '../../syntax/tree.ts';
import type { DocBlock } from '../annotations/doc-block.ts';
import { closestName } from '../spelling.ts';
import type { Context } from './context.ts';
import { expectPresent, expectType } from './expectations.ts';
import { ANY, type Collection, detached, type Shape, type Type } from './model.ts';
import { printType } from './print.ts';
import { runtimeKind } from './type-scope.ts';
import { alternatives, isFalsy, trusted, trustedComment, withoutLiterals, withoutNil } from './unions.ts';

const UNINDEXABLE = new Set<string | undefined>(['nil', 'boolean', 'number', 'function']);
/** The libraries that are declared in full. */
const COMPLETE_LIBRARIES = [
  'coroutine',
  'debug',
  'io',
  'math',
  'os',
  'ravi',
  'string',
  'table',
  'ujit',
  'utf8',
];

/** Checks that a value can be indexed, and gives its type without nil. */
export function indexable(context: Context, node: tree.Expression, found: Type): Type {
  const type = expectPresent(context, node, found, 'indexed');
  if (type.kind === 'never' || !alternatives(type).every((member) => UNINDEXABLE.has(runtimeKind(member))))
    return type;
  // A function type in a comment often stands for a callable table, and test frameworks make `assert` one.
  if (type.kind === 'signature' && (!type.isExact || type.libraryName === 'assert')) return ANY;
  context.report({
    code: 'not-indexable',
    range: node,
    message: `expected a table to index, but ${context.quote(node)} is ${printType(withoutLiterals(type))}`,
    suggestion: { message: runtimeKind(type) === 'function' ? 'call it first' : 'give it a table first' },
  });
  return ANY;
}

/** The table that holds the fields of a type. */
export function shapeOf(context: Context, type: Type): Shape | undefined {
  const holder = runtimeKind(type) === 'string' ? context.library?.globals.get('string')?.type : type;
  return holder?.kind === 'shape' ? holder : undefined;
}

export function readField(
  context: Context,
  object: tree.Expression,
  type: Type,
  name: string,
  word?: tree.Word,
): Type {
  if (type.kind === 'collection')
    return type.key.kind === 'integer' ? ANY : trustedComment(context.scope.expand(type.value));
  const shape = shapeOf(context, type);
  if (shape === undefined) return ANY;
  const field = context.scope.fieldOf(shape, name);
  if (field === undefined) {
    if (word !== undefined && !shape.isOpen) context.absentFields.push({ shape, name: word, object });
    return ANY;
  }
  const isAssignedHere = context.survey.assignedFields.has(name);
  const isPatched = context.survey.patchedFields.has(name) && field.place.path !== context.file.path;
  if (!field.isDeclared) return isPatched ? ANY : field.type;
  // Which assignment has run by now is beyond what one function shows.
  const declared = context.scope.expand(field.type);
  return isAssignedHere ? trusted(declared) : declared;
}

function integerConstant(node: tree.Expression): number | undefined {
  if (node.kind === 'Integer') return Number(node.value);
  const isNegative = node.kind === 'Unary' && node.operator === '-';
  return isNegative && node.operand.kind === 'Integer' ? -Number(node.operand.value) : undefined;
}

export function checkBounds(context: Context, { origin, fixed }: Collection, key: tree.Expression): void {
  const index = integerConstant(key);
  if (origin !== 'array' || index === undefined || (index >= 0 && index <= (fixed?.length ?? Infinity)))
    return;
  context.report({
    code: 'index-out-of-bounds',
    range: key,
    message: `expected an index from 1 to ${fixed?.length ?? 'the length of the array'}, found ${index}`,
    notes: context.notesAt(fixed?.place, 'the length is fixed here'),
    suggestion: { message: index < 0 ? "count from the end with '#'" : 'make the array longer' },
  });
}

/** Code that the checker does not follow may add fields to this value. */
export function escape(context: Context, type: Type): void {
  for (const member of alternatives(type)) {
    const shape = context.classes.get(member) ?? member;
    if (shape.kind === 'shape' && shape.path === context.file.path) shape.isOpen = true;
  }
}

export interface Definition {
  readonly name: string;
  readonly range: tree.Span;
  readonly type: Type;
  readonly block: DocBlock | undefined;
  /** How many other assignments may replace the value at any time. */
  readonly rivals: number;
}

export function defineField(
  context: Context,
  shape: Shape,
  { name, range, type, block, rivals }: Definition,
): void {
  const known = shape.fields.get(name);
  const declared = block?.variables[0];
  if (known !== undefined && declared === undefined) {
    if (!known.isDeclared && known.type !== withoutLiterals(type)) known.type = ANY;
    return;
  }
  // Nil and false hold the place of a value that comes later.
  const isUnknown = rivals > 0 || alternatives(type).every(isFalsy);
  shape.fields.set(detached(name), {
    type: declared?.type ?? (isUnknown ? ANY : trusted(withoutLiterals(type))),
    place: context.placeOf(range),
    doc: block?.doc,
    isDeclared: declared !== undefined,
  });
}

export function writeField(
  context: Context,
  owner: Type,
  definition: Definition,
  value: tree.Expression | undefined,
): void {
  if (owner.kind !== 'shape') return;
  const { name, type, block } = definition;
  const field = context.scope.fieldOf(owner, name);
  if (field?.isDeclared && block?.variables[0] === undefined) {
    const slot = { name, type: field.type, origin: 'comment', place: field.place } as const;
    const describe = (): string => `field '${name}'`;
    const isLibrary = field.place.path === context.library?.path;
    if (value !== undefined && !isLibrary)
      expectType(context, value, withoutNil(type), { code: 'assignment-type', slot, describe });
    return;
  }
  const shape = context.classes.get(owner) ?? owner;
  if (shape.path === context.file.path) defineField(context, shape, definition);
}

export function writeElement(context: Context, owner: Collection, value: tree.Expression, type: Type): void {
  const slot = {
    name: '',
    type: owner.value,
    origin: owner.origin === 'comment' ? 'comment' : 'ravi',
    place: undefined,
  } as const;
  // Nil removes an entry from a table.
  const found = owner.origin === 'array' ? type : withoutNil(type);
  expectType(context, value, found, {
    code: 'assignment-type',
    slot,
    isElement: true,
    describe: () => `an element of ${printType(owner)}`,
  });
}

/** Runs last, when the file has defined all that it will. */
export function reportAbsentFields(context: Context): void {
  const { survey, library } = context;
  for (const { shape, name: word, object } of context.absentFields) {
    const name = word.text;
    if (shape.isOpen || shape.parents.length > 0 || shape.fields.has(name) || name === '') continue;
    if (survey.assignedFields.has(name) || survey.testedFields.has(name)) continue;
    const libraryName = COMPLETE_LIBRARIES.find((global) => library?.globals.get(global)?.type === shape);
    if (libraryName === undefined) {
      // A table without functions is data, which its users fill.
      const isModule =
        context.moduleTables.has(shape) &&
        [...shape.fields.values()].some(({ type }) => type.kind === 'signature');
      if (!isModule || shape.path === library?.path) continue;
    } else if (
      context.declaredGlobal(`${libraryName}.${name}`) !== undefined ||
      context.environment.globals.has(`${libraryName}.${name}`)
    ) {
      continue;
    }
    const closest = closestName(name, [...shape.fields.keys()]);
    context.report({
      code: 'unknown-field',
      range: word,
      subject: name,
      message: `${libraryName === undefined ? context.quote(object) : `'${libraryName}'`} has no field '${name}'`,
      notes:
        closest === undefined
          ? []
          : context.notesAt(shape.fields.get(closest)?.place, `'${closest}' is defined here`),
      suggestion:
        closest === undefined
          ? undefined
          : {
              message: `did you mean '${closest}'?`,
              edit: { range: { start: word.start, end: word.end }, text: closest },
            },
    });
  }
}
