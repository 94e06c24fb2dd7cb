export { readNl, type NlOptions } from '../io/nl/read.js';
export { writeNl, writeNlFiles, type NlFiles } from '../io/nl/write.js';
