/** Types as messages and editors show them. */
import type { Signature, Slot, Type } from './model.ts';
import { nilOf, withoutNil } from './unions.ts';

/** Inferred types can be cyclic. */
const MAX_DEPTH = 4;

function printOperand(type: Type, depth: number): string {
  const text = printType(type, depth + 1);
  return type.kind === 'union' || type.kind === 'signature' ? `(${text})` : text;
}

export function printSlot({ name, type }: Slot, depth = 0): string {
  return type.kind === 'any' ? name : `${name}: ${printType(type, depth + 1)}`;
}

export function printSignature(signature: Signature, name = 'fun', depth = 0): string {
  const { parameters, rest, results } = signature;
  const inputs = (rest === undefined ? parameters : [...parameters, rest])
    .map((slot) => printSlot(slot, depth))
    .join(', ');
  const outputs = results.map(({ type }) => printType(type, depth + 1)).join(', ');
  return `${name}(${inputs})${outputs === '' ? '' : `: ${outputs}`}`;
}

export function printType(type: Type, depth = 0): string {
  if (depth > MAX_DEPTH) return '...';
  switch (type.kind) {
    case 'literal':
      return typeof type.value === 'string'
        ? `"${type.value.replace(/[\0-\x1f]/g, ' ')}"`
        : String(type.value);
    case 'reference':
    case 'generic':
      return type.name;
    case 'shape':
      return type.name ?? 'table';
    case 'signature':
      return printSignature(type, 'fun', depth);
    case 'collection':
      if (type.key.kind === 'integer') return `${printOperand(type.value, depth)}[]`;
      if (type.key.kind === 'any' && type.value.kind === 'any') return 'table';
      return `table<${printType(type.key, depth + 1)}, ${printType(type.value, depth + 1)}>`;
    case 'union':
      if (nilOf(type) !== undefined) return `${printOperand(withoutNil(type), depth)}?`;
      return [...new Set(type.members.map((member) => printOperand(member, depth)))].join('|');
    default:
      return type.kind;
  }
}
