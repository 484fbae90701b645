import type { ParsedFile } from '../finding.ts';
import { directiveComments } from './comments.ts';
import { Directives } from './directives.ts';
import { readLuacheckComments } from './luacheck.ts';
import { readRavicComments } from './ravic.ts';

export function readDirectives(file: ParsedFile): Directives {
  const directives = new Directives(file.source);
  const comments = directiveComments(file.source);
  readLuacheckComments(
    file,
    comments.filter(({ tool }) => tool === 'luacheck'),
    directives,
  );
  readRavicComments(
    file.source,
    comments.filter(({ tool }) => tool === 'ravic'),
    directives,
  );
  return directives;
}
