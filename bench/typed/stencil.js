function relax(from, to, size) {
  for (let y = 1; y < size - 1; y++) {
    for (let x = 1; x < size - 1; x++) {
      const at = y * size + x;
      to[at] = 0.2 * (from[at] + from[at - 1] + from[at + 1] + from[at - size] + from[at + size]);
    }
  }
}

export default {
  heat(scale) {
    const size = 128;
    const plate = new Float64Array(size * size).fill(20).fill(100, 0, size);
    const spare = plate.slice();
    for (let step = 0; step < 12 * scale; step++) {
      relax(plate, spare, size);
      relax(spare, plate, size);
    }
    let total = 0;
    for (let at = 0; at < plate.length; at++) total += plate[at];
    return total;
  },
};
