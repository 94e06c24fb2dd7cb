import type { Command } from 'commander';
import { column } from '../../analysis/process/column.js';
import { configureProcess } from '../process-command.js';
import { columnBlocks, stageTable } from '../../report/results/column.js';

export function configure(command: Command): void {
  configureProcess(command, {
    kind: 'column',
    solve: column,
    page: (pages) => pages.columnPage,
    blocksOf: columnBlocks,
    csvOf: stageTable,
  });
}
