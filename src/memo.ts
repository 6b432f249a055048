const MOST_REMEMBERED = 500;
const LONGEST_REMEMBERED_KEY = 1000;

/** Remembers recent results, within a bound, since the keys may come from requests. */
export function memoised<Value>(make: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = make(key);
      if (known.size >= MOST_REMEMBERED) known.clear();
      if (key.length <= LONGEST_REMEMBERED_KEY) known.set(key, value);
    }
    return value;
  };
}
