function quicksort(values, low, high) {
  while (low < high) {
    const pivot = values[(low + high) >> 1];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i <= j) {
        const held = values[i];
        values[i++] = values[j];
        values[j--] = held;
      }
    }
    quicksort(values, low, j);
    low = i;
  }
}

export default {
  quicksort(scale) {
    const length = 25000;
    const values = new Int32Array(length);
    let seed = 1;
    let checksum = 0;
    for (let round = 0; round < scale; round++) {
      for (let i = 0; i < length; i++) values[i] = seed = (seed * 75 + 74) % 65537;
      quicksort(values, 0, length - 1);
      for (let i = 0; i < length; i++) checksum = (checksum * 31 + values[i]) % 1000003;
    }
    return checksum;
  },
};
