function escapeTime(x, y, limit) {
  for (let step = 1; step <= limit; step++) {
    const xx = x * x;
    const yy = y * y;
    if (xx + yy > 4) return step;
    y = 2 * x * y + 0.156;
    x = xx - yy - 0.8;
  }
  return limit;
}

export default {
  julia(scale) {
    const width = 200;
    const height = 60 * scale;
    let total = 0;
    for (let row = 1; row <= height; row++) {
      for (let column = 1; column <= width; column++) {
        total += escapeTime((3 * column) / width - 1.5, (2 * row) / height - 1, 200);
      }
    }
    return total;
  },
};
