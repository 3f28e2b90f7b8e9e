// Views derive what they draw from the state on every frame; these keep that cheap.

/**
 * Repeats its last result for as long as the arguments are the very same.
 * @template {unknown[]} Arguments
 * @template Result
 * @param {(...args: Arguments) => Result} compute
 * @returns {(...args: Arguments) => Result}
 */
export function memo(compute) {
  /** @type {{args: Arguments, result: Result}|undefined} */
  let last;
  return (...args) => {
    if (!last?.args.every((arg, k) => arg === args[k])) last = { args, result: compute(...args) };
    return last.result;
  };
}

/**
 * @template Key, Value
 * @param {Map<Key, Value>|WeakMap<Key & object, Value>} map
 * @param {Key} key
 * @param {() => Value} make
 */
export function cached(map, key, make) {
  const store = /** @type {Map<Key, Value>} */ (map);
  if (!store.has(key)) store.set(key, make());
  return /** @type {Value} */ (store.get(key));
}
