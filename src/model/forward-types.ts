import type { DeclaredAbove } from '../core/declared-above.js';

/** For the rules and validators, which are given the model that runs them. */
export type Model = DeclaredAbove['Model'];
