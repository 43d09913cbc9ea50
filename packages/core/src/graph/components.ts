/**
 * The strongly connected components of a graph on `0..count-1`, each after all those that it leads to.
 * This is Tarjan's algorithm with a stack of its own, so that a long chain cannot overflow the call stack.
 */
export function components(count: number, successors: readonly (readonly number[])[]): number[][] {
  const found: number[][] = [];
  const number = new Int32Array(count);
  const lowest = new Int32Array(count);
  const nextEdge = new Int32Array(count);
  const open: number[] = [];
  const closed = count + 1;
  let visited = 0;
  for (let root = 0; root < count; root++) {
    const path = number[root] === 0 ? [root] : [];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      if (number[node] === 0) {
        number[node] = ++visited;
        lowest[node] = visited;
        open.push(node);
      }
      const next = successors[node]?.[nextEdge[node] as number];
      if (next === undefined) {
        path.pop();
        if (lowest[node] !== number[node]) continue;
        const members = open.splice(open.lastIndexOf(node));
        for (const member of members) lowest[member] = closed;
        found.push(members);
      } else if (number[next] === 0) {
        path.push(next);
      } else {
        lowest[node] = Math.min(lowest[node] as number, lowest[next] as number);
        (nextEdge[node] as number)++;
      }
    }
  }
  return found;
}
