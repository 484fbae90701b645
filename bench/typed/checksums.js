function message(length) {
  const bytes = new Uint8Array(length);
  for (let i = 1; i <= length; i++) bytes[i - 1] = (i * 131 + (i >> 5)) & 0xff;
  return bytes;
}

function crcTable() {
  const entries = new Int32Array(256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
    entries[byte] = crc;
  }
  return entries;
}

function crc32(bytes, entries, previous) {
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = entries[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

function fnv32(bytes, hash) {
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 16777619);
  return hash;
}

const hex = (word) => (word >>> 0).toString(16).padStart(8, '0');

export default {
  crc32(scale) {
    const bytes = message(32768);
    const entries = crcTable();
    let crc = 0;
    for (let round = 0; round < 20 * scale; round++) crc = crc32(bytes, entries, crc);
    return hex(crc);
  },
  fnv32(scale) {
    const bytes = message(32768);
    let hash = 0x811c9dc5 | 0;
    for (let round = 0; round < 36 * scale; round++) hash = fnv32(bytes, hash);
    return hex(hash);
  },
};
