/** Computes the value for a key only the first time, even if that value is `undefined`. */
export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!memory.has(key)) memory.set(key, compute());
  return memory.get(key) as Value;
}
