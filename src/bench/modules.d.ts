/** The build bundles a Lua file as its text. */
declare module '*.lua' {
  const text: string;
  export default text;
}

/** Only handed on to `benchmark`. */
declare module 'lodash' {
  const lodash: object;
  export default lodash;
}
