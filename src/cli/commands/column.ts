import type { Command } from 'commander';
import { column } from '../../analysis/process/column.js';
import { configureProcess } from '../process-command.js';
import { columnSections, stageTable } from '../process-text.js';

export function configure(command: Command): void {
  configureProcess(command, { kind: 'column', solve: column, sections: columnSections, table: stageTable });
}
