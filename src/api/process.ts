export type { ProcessForm, Unit } from '../../formulations/process/cases.js';
export { column } from '../analysis/process/column.js';
export { flash, type FlashOptions } from '../analysis/process/flash.js';
export type {
  ColumnResult,
  ColumnSolution,
  ColumnStage,
  FlashResult,
  FlashSolution,
  ProcessOptions,
} from '../analysis/process/result.js';
export { processModelOf } from '../io/process-file.js';
