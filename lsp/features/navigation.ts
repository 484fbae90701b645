/** The features that show the structure of code and move through it. */
import type { Feature } from '../server/feature.ts';
import { FOLDING } from './folding.ts';
import { DEFINITION, REFERENCES } from './references.ts';
import { RENAME } from './rename.ts';
import { SEMANTIC_TOKENS } from './semantic-tokens.ts';
import { SYMBOLS } from './symbols.ts';

export const NAVIGATION_FEATURES: readonly Feature[] = [
  DEFINITION,
  REFERENCES,
  RENAME,
  SYMBOLS,
  SEMANTIC_TOKENS,
  FOLDING,
];
