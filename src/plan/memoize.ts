/**
 * Works something out once for each object, and lets it go with that object. The answer is kept on the object, unseen:
 * in a WeakMap it would outlive every minor collection, and so would the whole tree that it refers to.
 */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const slot = Symbol();
  return (key) => {
    if (!Object.hasOwn(key, slot)) Object.defineProperty(key, slot, { value: compute(key), configurable: true });
    return (key as Record<symbol, Value>)[slot]!;
  };
}
