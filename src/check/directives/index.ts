import type { Source } from '../../syntax/source.ts';
import type { Chunk } from '../../syntax/tree.ts';
import { type DirectiveComment, directiveComments } from './comments.ts';
import { Directives } from './directives.ts';
import { readLuacheckComments } from './luacheck.ts';
import { readLualsComments } from './luals.ts';
import { readRavicComments } from './ravic.ts';

export function readDirectives(source: Source, chunk: Chunk): Directives {
  const directives = new Directives(source);
  const comments = directiveComments(source, chunk);
  const commentsFor = (tool: DirectiveComment['tool']): DirectiveComment[] =>
    comments.filter((comment) => comment.tool === tool);
  readLualsComments(source, commentsFor('@diagnostic'), directives);
  readLuacheckComments({ source, chunk }, commentsFor('luacheck'), directives);
  readRavicComments(source, commentsFor('ravic'), directives);
  return directives;
}
