import type { Folder, ViewSpace } from './view-space.js';

/** The application or one of its modules, as far as views are concerned. */
export interface ViewModule {
  /** Such as `shop/stock`; empty for the application. */
  readonly id: string;
  readonly parent: ViewModule | undefined;
  readonly viewPath: string;
  readonly views: ViewSpace;
  readonly layouts: Folder;
}

/** A module, those round it, and last the application. */
export function modulesRound(module: ViewModule): ViewModule[] {
  return [module, ...(module.parent === undefined ? [] : modulesRound(module.parent))];
}
