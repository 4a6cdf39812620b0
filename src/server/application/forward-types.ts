// The public types that modules, events, actions and filters name, although they are built on those.
import type { DeclaredAbove } from '../../core/declared-above.js';

export type Application = DeclaredAbove['Application'];
export type Controller = DeclaredAbove['Controller'];
export type ControllerContext = DeclaredAbove['ControllerContext'];
