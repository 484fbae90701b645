import { createEngine, type Engine, LuaError } from 'ravic';
import { check, type Diagnostic } from 'ravic/check';
import { nodeSystem } from 'ravic/node';

const lua: Engine = createEngine({ allow: { system: nodeSystem({ files: true }) } });
export const results: Promise<unknown[]> = lua.runAsync('return 1');
export const diagnostics: Diagnostic[] = check('return 1');
export const tracebackOf = (error: unknown): string => (error instanceof LuaError ? error.traceback : '');

// @ts-expect-error A limit is a number.
createEngine({ limits: { timeMs: 'soon' } });
