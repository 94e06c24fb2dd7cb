import type { Command } from 'commander';
import { flash } from '../../analysis/process/flash.js';
import { configureProcess } from '../process-command.js';
import { flashBlocks, flashTable } from '../../report/results/flash.js';

export function configure(command: Command): void {
  configureProcess(command, {
    kind: 'flash',
    solve: flash,
    page: (pages) => pages.flashPage,
    blocksOf: flashBlocks,
    csvOf: flashTable,
  });
}
