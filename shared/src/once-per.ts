/** Remembers what `derive` makes of an object for as long as that object lives. */
export function oncePer<From extends object, To>(derive: (from: From) => To): (from: From) => To {
  const derived = new WeakMap<From, To>();
  return (from) => {
    if (!derived.has(from)) derived.set(from, derive(from));
    return derived.get(from) as To;
  };
}
