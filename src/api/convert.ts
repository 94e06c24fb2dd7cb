export { reformulate } from '../analysis/reformulate.js';
export { modelToLatex, type LatexOptions } from '../io/write/latex.js';
export { writeLp } from '../io/write/lp.js';
export { writeModel, type WriteModelOptions } from '../io/write/model-file.js';
