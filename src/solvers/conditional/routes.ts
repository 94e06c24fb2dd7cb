import type { Route } from '../solver.js';

export const EQUATION_ROUTES: readonly Route[] = [];
