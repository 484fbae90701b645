/** The build bundles a Lua file as its text. */
declare module '*.lua' {
  const text: string;
  export default text;
}
