function matrix(size, seed) {
  const rows = [];
  for (let i = 1; i <= size; i++) {
    const row = new Float64Array(size);
    for (let j = 1; j <= size; j++) row[j - 1] = (((i * seed + j * 7) % 19) - 9) / 8;
    rows.push(row);
  }
  return rows;
}

function multiply(a, b, size) {
  const product = [];
  for (let i = 0; i < size; i++) {
    const left = a[i];
    const row = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      const factor = left[k];
      const right = b[k];
      for (let j = 0; j < size; j++) row[j] += factor * right[j];
    }
    product.push(row);
  }
  return product;
}

export default {
  multiply(scale) {
    const size = 110;
    let sum = 0;
    for (let round = 1; round <= scale; round++) {
      const product = multiply(matrix(size, round), matrix(size, round + 4), size);
      for (let i = 0; i < size; i++) sum += product[i][i] * (i + 1);
    }
    return sum;
  },
};
