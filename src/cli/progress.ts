import cliProgress from 'cli-progress';
import { formatNumber } from '../report/format.js';
import type { Progress } from '../solvers/budget.js';

const MILLISECONDS_BEFORE_PROGRESS = 400;
const MILLISECONDS_BETWEEN_DRAWS = 100;

function describe({ iteration, objective, bound, violation }: Progress): string {
  const figures = Object.entries({ objective, bound, violation }).filter(([, value]) => Number.isFinite(value));
  return [
    `iteration ${iteration}`,
    ...figures.map(([name, value]) => `${name} ${formatNumber(value, name === 'violation' ? 2 : 8)}`),
  ].join('  ');
}

/** One line on standard error: the time so far, a bar for work of a known size, and the solver's figures. */
export class ProgressLine {
  private readonly started = performance.now();
  private nextDraw = this.started + MILLISECONDS_BEFORE_PROGRESS;
  private count?: { done: number; total: number; label: string };
  private progress?: Progress;
  private readonly bar = new cliProgress.SingleBar({
    format: (options) => this.text(options),
    barsize: 20,
    clearOnComplete: true,
    gracefulExit: false,
  });

  showProgress(progress: Progress): void {
    this.progress = progress;
    this.draw();
  }

  showCount(done: number, total: number, label = ''): void {
    [this.count, this.progress] = [{ done, total, label }, undefined];
    this.draw();
  }

  draw(): void {
    if (performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + MILLISECONDS_BETWEEN_DRAWS;
    if (this.bar.isActive) this.bar.render();
    else this.bar.start(1, 0);
  }

  close(): void {
    this.bar.stop();
  }

  private text(options: cliProgress.Options): string {
    const { count, progress } = this;
    const parts = [
      `${((performance.now() - this.started) / 1000).toFixed(1)} s`,
      count && `[${cliProgress.Format.BarFormat(count.done / count.total, options)}] ${count.done}/${count.total}`,
      count?.label,
      progress && describe(progress),
    ];
    return parts.filter(Boolean).join('  ');
  }
}
