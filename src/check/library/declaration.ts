/**
 * A row of a library. The path is a global, `table.field` or `File:method`. The type is one of:
 * - `<T>(a: T, b?: integer, ...: any): T, string` for a function, whose `<T>` and results are optional;
 * - `class` for a table whose fields follow, or `local class` for one that is no global;
 * - any other type of an annotation comment, for a value.
 */
export type Declaration = readonly [path: string, type: string, summary: string];
