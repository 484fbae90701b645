/** Compares what cases return, in the text that the drivers write. */

/** Engines differ in the last bits of `^`, `math.sin` and the like, and a sum carries that along. */
const FLOAT_TOLERANCE = 1e-9;
/** Strings hold no quote, and only a float has an exponent. */
const TOKEN = /"[^"]*"|-?\d+(?:\.\d+e[+-]\d+)?|[^]/g;
const FLOAT = /^-?\d\.\d+e/;
const SHOWN_LENGTH = 60;

function isSameToken(left: string, right: string): boolean {
  if (left === right) return true;
  if (!FLOAT.test(left) && !FLOAT.test(right)) return false;
  return Math.abs(Number(left) - Number(right)) <= FLOAT_TOLERANCE * Math.abs(Number(left));
}

export function isSameResult(left: string, right: string): boolean {
  const [leftTokens, rightTokens] = [left, right].map((text): string[] => text.match(TOKEN) ?? []);
  return (
    leftTokens.length === rightTokens.length &&
    leftTokens.every((token, index) => isSameToken(token, rightTokens[index]))
  );
}

/** For people: short, and with floats in their usual form. */
export function showResult(result: string): string {
  const text = result.replace(TOKEN, (token) => (FLOAT.test(token) ? String(Number(token)) : token));
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text;
}
