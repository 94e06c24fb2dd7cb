export { loadMixture } from '../io/mixture-load.js';
