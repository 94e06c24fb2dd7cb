export { runDiagramTask as run } from '../analysis/diagram/task.js';
