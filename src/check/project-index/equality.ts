/** Compares plain data: types, terms and declarations. None of them is cyclic. */
export function areEqual(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  if (Array.isArray(left)) {
    return (
      Array.isArray(right) &&
      left.length === right.length &&
      left.every((item, at) => areEqual(item, right[at]))
    );
  }
  // The order of entries counts, since it decides the order of suggestions.
  if (left instanceof Map || left instanceof Set) {
    const isAlike = (right instanceof Map || right instanceof Set) && left.size === right.size;
    return isAlike && areEqual([...left], [...right]);
  }
  const [ours, theirs] = [left as Record<string, unknown>, right as Record<string, unknown>];
  for (const key in ours) if (!areEqual(ours[key], theirs[key])) return false;
  for (const key in theirs) if (ours[key] === undefined && theirs[key] !== undefined) return false;
  return true;
}
