/** The runtimes that built modules carry. They are bundled with ravic itself, since a user has no bundler. */

/** The variable that a bundle declares, which holds its exports. */
export const RUNTIME_NAME = 'ravic';

/** `file` is relative to `dist/`. */
export const RUNTIME_BUNDLES = {
  program: { source: 'src/cli/build/program-runtime.ts', file: 'program-runtime.js', platform: 'node' },
  library: { source: 'src/build/runtime/library.ts', file: 'library-runtime.js', platform: 'browser' },
} as const;
