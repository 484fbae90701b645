function sequence(length, seed, range) {
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    seed = (seed * 75 + 74) % 65537;
    values[i] = (seed % range) + 1;
  }
  return values;
}

function editDistance(a, b) {
  const width = b.length;
  let above = new Int32Array(width + 1);
  let row = new Int32Array(width + 1);
  for (let j = 0; j <= width; j++) above[j] = j;
  for (let i = 0; i < a.length; i++) {
    row[0] = i + 1;
    for (let j = 0; j < width; j++) {
      let best = above[j];
      if (a[i] !== b[j]) best++;
      if (above[j + 1] + 1 < best) best = above[j + 1] + 1;
      if (row[j] + 1 < best) best = row[j] + 1;
      row[j + 1] = best;
    }
    [above, row] = [row, above];
  }
  return above[width];
}

function knapsack(weights, values, capacity) {
  const best = new Int32Array(capacity + 1);
  for (let item = 0; item < weights.length; item++) {
    const weight = weights[item];
    const value = values[item];
    for (let room = capacity; room >= weight; room--) {
      const taken = best[room - weight] + value;
      if (taken > best[room]) best[room] = taken;
    }
  }
  return best[capacity];
}

export default {
  edit_distance(scale) {
    let total = 0;
    for (let round = 1; round <= scale; round++) {
      total += editDistance(sequence(520, round, 4), sequence(520, round + 1000, 4));
    }
    return total;
  },
  knapsack(scale) {
    let total = 0;
    for (let round = 1; round <= scale; round++) {
      total += knapsack(sequence(200, round, 90), sequence(200, round + 1000, 500), 4000);
    }
    return total;
  },
};
