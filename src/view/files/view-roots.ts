import path from 'node:path';
import { type Aliases, split, toPath } from '../../core/aliases.js';
import { PACKAGE_ROOT, SHIPPED_THEMES } from '../../core/package.js';
import type { ViewModule } from './view-module.js';
import { type Folder, pathBelow, type SpaceTheme, ViewSpace } from './view-space.js';

/** The views that ship with Mullion. */
export const BUILT_IN_VIEWS = path.join(PACKAGE_ROOT, 'views');

/** Whether a file is among the views or the themes that ship with Mullion. */
export function isMullions(file: string): boolean {
  return [BUILT_IN_VIEWS, SHIPPED_THEMES].some((folder) => pathBelow(folder, file) !== undefined);
}

export interface ModulePaths {
  basePath: string;
  viewPath?: string;
  layoutPath?: string;
}

/** The trees of views that a site has, and which directories each is looked for in. */
export class ViewRoots {
  readonly application: ViewModule;
  readonly modules: ViewModule[] = [];
  /** The application's views, then its extensions': the places that can override a module's or a widget's. */
  private readonly overriders: string[];
  private readonly aliasSpaces = new Map<string, ViewSpace>();

  constructor(
    paths: ModulePaths & { systemViewPath?: string },
    extensionViews: string[],
    readonly aliases: Aliases,
  ) {
    const viewPath = this.resolve(paths.viewPath ?? 'views', paths.basePath);
    this.overriders = [viewPath, ...extensionViews];
    this.application = this.register('', undefined, viewPath, this.space('', [BUILT_IN_VIEWS]), paths);
    this.application.views.systemPath = paths.systemViewPath;
  }

  addModule(parent: ViewModule, name: string, paths: ModulePaths): ViewModule {
    const id = path.posix.join(parent.id, name);
    const viewPath = this.resolve(paths.viewPath ?? 'views', paths.basePath);
    return this.register(id, parent, viewPath, this.space(`modules/${id}`, [viewPath]), paths);
  }

  /** A tree that is overridden at `views/<prefix>`, and shipped in `own`. */
  space(prefix: string, own: string[], loose?: ViewSpace['loose'], theme?: SpaceTheme): ViewSpace {
    const overrides = theme?.hidesAnother ? [] : this.overriders.map((folder) => path.join(folder, prefix));
    return new ViewSpace(prefix, [...overrides, ...own], loose, theme);
  }

  /** Where `@alias/name` leads. Inside a module's views it is that module's view, so that themes still apply. */
  follow(name: string): [space: ViewSpace, inside: string] {
    const target = this.aliases.resolve(name);
    for (const { viewPath, views } of this.modules) {
      const inside = pathBelow(viewPath, target);
      if (inside !== undefined) return [views, inside];
    }
    const [alias, rest] = split(name);
    let space = this.aliasSpaces.get(alias);
    if (space === undefined)
      this.aliasSpaces.set(alias, (space = new ViewSpace(undefined, [this.aliases.resolve(alias)])));
    return [space, rest];
  }

  private register(
    id: string,
    parent: ViewModule | undefined,
    viewPath: string,
    views: ViewSpace,
    paths: ModulePaths,
  ): ViewModule {
    const module = { id, parent, viewPath, views, layouts: this.layoutFolder(viewPath, views, paths) };
    // Innermost first, since a module's views may lie inside the application's.
    this.modules.unshift(module);
    return module;
  }

  private layoutFolder(viewPath: string, views: ViewSpace, { layoutPath, basePath }: ModulePaths): Folder {
    if (layoutPath === undefined) return views.folder('layouts');
    const folder = this.resolve(layoutPath, basePath);
    const inside = pathBelow(viewPath, folder);
    if (inside !== undefined) return views.folder(inside);
    return new ViewSpace(path.posix.join(views.prefix ?? '', 'layouts'), [folder]).root;
  }

  private resolve(folder: string, basePath: string): string {
    return toPath(this.aliases.resolve(folder), basePath);
  }
}
