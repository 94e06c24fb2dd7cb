import type { Progress } from '../solvers/budget.js';

const LONGEST_HISTORY = 1000;

/** Keeps evenly spaced reports, and the last one. */
export class History {
  private kept: Progress[] = [];
  private last?: Progress;
  private stride = 1;
  private seen = 0;

  add(progress: Progress): void {
    this.last = progress;
    if (this.seen++ % this.stride === 0) this.kept.push(progress);
    if (this.kept.length < LONGEST_HISTORY) return;
    this.kept = this.kept.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  get entries(): Progress[] {
    return this.last && this.last !== this.kept.at(-1) ? [...this.kept, this.last] : this.kept;
  }
}
