/** Items 0 .. size - 1 under small whole keys, with removal in constant time. Of equal keys, the newest comes first. */
export class BucketQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** The item before, or ~key for the first of a bucket. */
  private readonly previous: Int32Array;
  private leastKey = 0;
  count = 0;

  constructor(size: number, largestKey: number) {
    this.head = new Int32Array(largestKey + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  insert(item: number, key: number): void {
    const first = this.head[key];
    this.next[item] = first;
    this.previous[item] = ~key;
    if (first >= 0) this.previous[first] = item;
    this.head[key] = item;
    if (key < this.leastKey) this.leastKey = key;
    this.count++;
  }

  remove(item: number): void {
    const next = this.next[item];
    const previous = this.previous[item];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.head[~previous] = next;
    this.count--;
  }

  /** The queue must not be empty. */
  popLeast(): number {
    while (this.head[this.leastKey] < 0) this.leastKey++;
    const item = this.head[this.leastKey];
    this.remove(item);
    return item;
  }
}
