/** Computes a value on first use and remembers it. */
export function lazy<T>(compute: () => T): () => T {
  let slot: { value: T } | undefined;
  return () => {
    slot ??= { value: compute() };
    return slot.value;
  };
}

/** Lets work start early: a failure surfaces where the promise is awaited, and nowhere if it never is. */
export function inBackground<T>(work: Promise<T>): Promise<T> {
  work.catch(() => {});
  return work;
}
