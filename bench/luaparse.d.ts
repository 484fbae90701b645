declare module 'luaparse' {
  export function parse(text: string, options: { luaVersion: string }): unknown;
}
