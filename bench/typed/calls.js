function clamp(x, low, high) {
  if (x < low) return low;
  if (x > high) return high;
  return x;
}

function mix(from, to, share) {
  return from + (to - from) * share;
}

function ease(x) {
  const t = clamp(x, 0, 1);
  return t * t * (3 - 2 * t);
}

export default {
  easing(scale) {
    const steps = 120000 * scale;
    let area = 0;
    for (let step = 1; step <= steps; step++) area += mix(2, 5, ease(mix(-0.25, 1.5, step / steps)));
    return area / steps;
  },
};
