/** The build bundles a program as its text. */
declare module '*.ravi' {
  const text: string;
  export default text;
}

declare module '*.lua' {
  const text: string;
  export default text;
}
