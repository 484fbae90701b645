/** Only handed on to `benchmark`. */
declare module 'lodash' {
  const lodash: object;
  export default lodash;
}
