import type { Theme } from '../../../view/files/themes.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import type { ViewSpace } from '../../../view/files/view-space.js';
import type { View } from '../../../view/files/view.js';
import type { Owner, WidgetOwner } from '../classes/owners.js';
import type { Passed, Reference } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';

/** All that decides where a name leads. */
export interface Scene {
  theme: Theme | undefined;
  language: string;
  module: ViewModule;
  /** Undefined if nothing that can be seen renders the view. */
  owner: Owner | undefined;
}

/** The scenes in which a tree of views exists. That of a theme's widget exists under that theme alone. */
export function scenesOf({ theme: owner }: ViewSpace, scenes: Scene[]): Scene[] {
  return scenes.filter(({ theme }) => owner === undefined || theme?.folders.includes(owner.folder));
}

/** A template, as it was reached in one scene. */
export interface Visit {
  view: View;
  scene: Scene;
}

/** One way in which a view gets data. */
export interface Edge {
  /** The call, if one names the view. */
  reference?: Reference;
  data: Passed;
  /** The view whose data it inherits. */
  from?: ViewFile;
  /** Names that the engine or the configuration adds. */
  extra?: readonly string[];
  /** Whether more may be added than can be seen. */
  open?: boolean;
}

export interface Usage {
  /** By whatever each came from, since one call is met in many scenes. */
  edges: Map<object, Edge>;
  owners: Set<Owner | undefined>;
  /** The views that it overrides, nearest first. One that does not compile is undefined. */
  originals: Set<ViewFile | undefined>;
}

/** Which calls reach which views and widgets. */
export class Graph {
  readonly views = new Map<ViewFile, Usage>();
  readonly widgets = new Map<Reference, Set<WidgetOwner>>();
  /** By file, whether or not it compiles. */
  readonly visits = new Map<string, Visit[]>();
  /** Every controller and widget whose calls were followed. */
  readonly owners = new Set<Owner>();

  usage(view: ViewFile): Usage {
    let usage = this.views.get(view);
    if (usage === undefined)
      this.views.set(view, (usage = { edges: new Map(), owners: new Set(), originals: new Set() }));
    return usage;
  }
}
