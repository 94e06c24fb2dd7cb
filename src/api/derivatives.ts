export { expand, factor, fromNerdamer, simplify, toNerdamer } from '../../ad/algebra/algebra.js';
export { compileBatch, type BatchOptions } from '../../ad/batch.js';
export type { Derivatives } from '../../ad/derivative-system.js';
export { generateCode, type CodeOptions } from '../../ad/standalone.js';
export { compileTensors, tensorOperation, type TensorDerivatives } from '../../ad/tensor.js';
export { sweep, type SweepOptions, type SweepRow } from '../analysis/sweep.js';
