export { projection, type Projection } from './projection.js';
export { findAndCountAs, findAs, type FindAsOptions } from './find-as.js';
