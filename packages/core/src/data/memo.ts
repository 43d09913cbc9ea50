/** Remembers the results for up to `size` texts, and forgets the oldest first. */
export function memoized<T extends object>(size: number, compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      result = compute(text);
      if (results.size >= size) results.delete(results.keys().next().value as string);
      results.set(text, result);
    }
    return result;
  };
}
