/** The items in groups that are linked by shared keys, found by union-find. Groups and items keep their order. */
export function linkedGroups<T>(items: readonly T[], keysOf: (item: T) => Iterable<number | string>): T[][] {
  const parent = Int32Array.from(items, (_, i) => i);
  const rootOf = (start: number): number => {
    let i = start;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  const firstWith = new Map<number | string, number>();
  items.forEach((item, i) => {
    for (const key of keysOf(item)) {
      const other = firstWith.get(key);
      if (other === undefined) firstWith.set(key, i);
      else parent[rootOf(i)] = rootOf(other);
    }
  });
  const groups = new Map<number, T[]>();
  items.forEach((item, i) => {
    const group = groups.get(rootOf(i));
    if (group) group.push(item);
    else groups.set(rootOf(i), [item]);
  });
  return [...groups.values()];
}
