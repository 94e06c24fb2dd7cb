/** Every subset of ascending positive weights, as indices, in the order of their sums. */
export function* subsetsBySum(weights: readonly number[]): Generator<number[]> {
  const frontier = [{ members: [] as number[], total: 0 }];
  for (let next = frontier.pop(); next; next = frontier.pop()) {
    const { members, total } = next;
    yield [...members];
    // Each subset comes from one other, by adding the next index or by moving its last one up.
    const index = (members.at(-1) ?? -1) + 1;
    if (index === weights.length) continue;
    frontier.push({ members: [...members, index], total: total + weights[index] });
    if (index > 0) {
      frontier.push({ members: [...members.slice(0, -1), index], total: total + weights[index] - weights[index - 1] });
    }
    frontier.sort((a, b) => b.total - a.total);
  }
}
