/**
 * Dumped bytecode: the reference's header, `MARK`, the version (1 byte), the length and the CRC-32 of the
 * body (4 bytes each, little-endian), then the body: the chunk name and the main prototype.
 */

/** What 64-bit, little-endian Lua 5.3 writes: signature, version, format, sizes, 0x5678 and 370.5. */
export const LUA_HEADER =
  '\x1bLua\x53\x00\x19\x93\r\n\x1a\n\x04\x08\x04\x08\x08' + '\x78\x56\0\0\0\0\0\0' + '\0\0\0\0\0\x28\x77\x40';
export const MARK = 'ravic';
/** The body holds opcodes and the indexes of type kinds and roles, so a change to those needs a migration. */
export const FORMAT_VERSION = 1;

export const enum ConstantTag {
  Nil,
  False,
  True,
  Integer,
  Float,
  String,
}

export function checksum(bytes: string): number {
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) {
    crc ^= bytes.charCodeAt(index);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  }
  return ~crc >>> 0;
}
