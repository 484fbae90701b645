import { eraseTypes } from '../../lower/erase-types.ts';

export interface SourceModule {
  readonly name: string;
  readonly path: string;
  readonly text: string;
}

/** Takes and gives byte strings. The entry comes first, and no source has errors. */
export function bundleAsLua(modules: readonly SourceModule[], _isLibrary: boolean): string {
  return eraseTypes(modules[0].text, 'lua');
}
