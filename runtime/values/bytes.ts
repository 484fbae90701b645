/** Conversions between Lua strings, which hold one byte in each character, and the host's text and bytes. */

const NOT_ASCII = /[^\0-\x7f]/;
/** Arguments to pass in one call, well under any engine's limit. */
const BATCH = 8192;

export function toByteArray(bytes: string): Uint8Array {
  const array = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) array[index] = bytes.charCodeAt(index);
  return array;
}

export function fromByteArray(array: Uint8Array): string {
  let bytes = '';
  for (let start = 0; start < array.length; start += BATCH) {
    bytes += Reflect.apply(String.fromCharCode, null, array.subarray(start, start + BATCH));
  }
  return bytes;
}

/** JavaScript text as a Lua string in UTF-8. */
export function encodeText(text: string): string {
  return NOT_ASCII.test(text) ? fromByteArray(new TextEncoder().encode(text)) : text;
}

/** A Lua string in UTF-8 as JavaScript text. */
export function decodeText(bytes: string): string {
  return NOT_ASCII.test(bytes)
    ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(toByteArray(bytes))
    : bytes;
}
