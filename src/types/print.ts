/** Types as messages and editors show them, in the notation of annotation comments. */
import { INTEGER, NUMBER, type Signature, type Slot, type Type } from './type.ts';
import { nilOf, withoutLiterals, withoutNil } from './unions.ts';

/** A type can be as large as a file, and a message has one line. */
const MAX_DEPTH = 4;
const MAX_ITEMS = 8;
const MAX_LITERAL_LENGTH = 40;

function printList<Item>(items: readonly Item[], print: (item: Item) => string, separator = ', '): string {
  const shown = [...new Set(items.slice(0, MAX_ITEMS).map(print))];
  return (items.length > MAX_ITEMS ? [...shown, `... ${items.length - MAX_ITEMS} more`] : shown).join(
    separator,
  );
}

function printTypes(types: readonly Type[], depth: number): string {
  return types
    .slice(0, MAX_ITEMS)
    .map((type) => printType(type, depth + 1))
    .join(', ');
}

function printOperand(type: Type, depth: number): string {
  const text = printType(type, depth + 1);
  return type.kind === 'union' || type.kind === 'signature' ? `(${text})` : text;
}

export function printSlot({ name, type }: Slot, depth = 0): string {
  return type.kind === 'any' ? name : `${name}: ${printType(type, depth + 1)}`;
}

export function printSignature(signature: Signature, name = 'fun', depth = 0): string {
  const { typeParameters, parameters, rest, results = [] } = signature;
  const generics = typeParameters.length === 0 ? '' : `<${printTypes(typeParameters, depth)}>`;
  const inputs = (rest === undefined ? parameters : [...parameters, rest]).map((slot) =>
    printSlot(slot, depth),
  );
  const outputs = printTypes(
    results.map(({ type }) => type),
    depth,
  );
  return `${name}${generics}(${inputs.join(', ')})${outputs === '' ? '' : `: ${outputs}`}`;
}

function printLiteral(value: string): string {
  const shown =
    value.length > MAX_LITERAL_LENGTH
      ? `${value.slice(0, MAX_LITERAL_LENGTH).replace(/[\xc0-\xff][\x80-\xbf]*$/, '')}...`
      : value;
  return `"${shown.replace(/[\0-\x1f]/g, ' ')}"`;
}

/** `count or 1` is a number, and naming the 1 as well would only distract. */
function withoutCoveredNumbers(members: readonly Type[]): readonly Type[] {
  const [hasNumber, hasInteger] = [NUMBER, INTEGER].map((whole) => members.includes(whole));
  return members.filter(
    (member) =>
      member.kind !== 'literal' ||
      typeof member.value !== 'number' ||
      !(hasNumber || (hasInteger && !member.isFloat)),
  );
}

export function printType(type: Type, depth = 0): string {
  if (depth > MAX_DEPTH) return '...';
  switch (type.kind) {
    case 'literal':
      return typeof type.value === 'string' ? printLiteral(type.value) : String(type.value);
    case 'named':
      return type.arguments.length === 0 ? type.name : `${type.name}<${printTypes(type.arguments, depth)}>`;
    case 'parameter':
      return type.name;
    case 'reference':
      return type.role === 'table' || type.name === '' ? 'table' : type.name;
    case 'fresh':
      return 'table';
    case 'shape': {
      if (type.isInferred) return 'table';
      const indexers = type.indexers.map(({ key, value }): [string, Type] => [
        `[${printType(key, depth + 1)}]`,
        value,
      ]);
      const entries = [
        ...[...type.fields].map(([name, field]): [string, Type] => [name, field.type]),
        ...indexers,
      ];
      return entries.length === 0
        ? '{}'
        : `{ ${printList(entries, ([name, value]) => `${name}: ${printType(value, depth + 1)}`)} }`;
    }
    case 'tuple':
      return `[${printTypes(type.elements, depth)}]`;
    case 'signature':
      return printSignature(type, 'fun', depth);
    case 'collection':
      if (type.key.kind === 'integer') return `${printOperand(type.value, depth)}[]`;
      if (type.key.kind === 'any' && type.value.kind === 'any') return 'table';
      return `table<${printTypes([type.key, type.value], depth)}>`;
    case 'union':
      if (nilOf(type) !== undefined) return `${printOperand(withoutNil(type), depth)}?`;
      return printList(withoutCoveredNumbers(type.members), (member) => printOperand(member, depth), '|');
    default:
      return type.kind;
  }
}

/** A value's type, where its exact literal would only distract. */
export function printWidened(type: Type): string {
  return printType(withoutLiterals(type));
}
