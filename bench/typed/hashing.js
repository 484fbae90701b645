// BigInt is how plain JavaScript spells 64-bit arithmetic.
function scramble(key) {
  key = BigInt.asUintN(64, (key ^ (key >> 30n)) * 0xbf58476d1ce4e5b9n);
  key = BigInt.asUintN(64, (key ^ (key >> 27n)) * 0x94d049bb133111ebn);
  return key ^ (key >> 31n);
}

export default {
  hash64(scale) {
    const buckets = new Int32Array(1024);
    let digest = 0n;
    for (let key = 1; key <= 220000 * scale; key++) {
      digest = scramble(BigInt.asUintN(64, digest + BigInt(key)));
      buckets[Number(digest >> 54n)]++;
    }
    return `${digest.toString(16).padStart(16, '0')} ${buckets[0]}`;
  },
};
