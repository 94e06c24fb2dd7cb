import type { Route } from '../solver.js';

export const OPTIMIZATION_ROUTES: readonly Route[] = [];
