/**
 * An ESLint rule that lets a file import only what its options list. An entry that ends in `/` is a folder,
 * `node:` is all of Node's modules, and anything else is one file or one package.
 */
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath, URL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

function targetOf(importer, specifier) {
  if (!specifier.startsWith('.')) return specifier;
  return relative(ROOT, join(dirname(importer), specifier)).replaceAll(sep, '/');
}

function covers(entry, target) {
  return entry.endsWith('/') || entry.endsWith(':') ? target.startsWith(entry) : target === entry;
}

export const importDirections = {
  meta: {
    type: 'problem',
    schema: { type: 'array', items: { type: 'string' } },
    messages: { forbidden: "'{{target}}' is out of reach here. This file may import: {{allowed}}" },
  },
  create(context) {
    const allowed = context.options;
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      const target = targetOf(context.filename, source.value);
      if (allowed.some((entry) => covers(entry, target))) return;
      context.report({ node: source, messageId: 'forbidden', data: { target, allowed: allowed.join(', ') } });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
