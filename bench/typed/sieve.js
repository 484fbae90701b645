function countPrimes(limit) {
  const composite = new Int32Array(limit + 1);
  let count = 0;
  for (let candidate = 2; candidate <= limit; candidate++) {
    if (composite[candidate] === 0) {
      count++;
      for (let multiple = candidate * 2; multiple <= limit; multiple += candidate) composite[multiple] = 1;
    }
  }
  return count;
}

export default {
  primes(scale) {
    let total = 0;
    for (let round = 1; round <= scale; round++) total += countPrimes(250000 + round);
    return total;
  },
};
