import path from 'node:path';

/** The theme that a widget belongs to. */
export interface SpaceTheme {
  folder: string;
  /** Whether the site or a parent theme has a widget of that name. Their overrides are then meant for that one. */
  hidesAnother: boolean;
}

/** A tree of views that can be overridden as a whole: the application's, a module's or a widget's. */
export class ViewSpace {
  readonly root: Folder;
  /** A directory that holds the tree's `system/`, and comes between the themes and the `places`. */
  systemPath: string | undefined;
  private readonly folders = new Map<string, Folder>();

  constructor(
    /** Its path under a theme's `views/`; undefined if themes cannot override it. */
    readonly prefix: string | undefined,
    /** The directories to look in after the themes, in order. */
    readonly places: readonly string[],
    /** One view that lives outside those, by its path in the tree: a widget's that has no class. */
    readonly loose?: { path: string; file: string },
    readonly theme?: SpaceTheme,
  ) {
    this.root = this.folder('');
  }

  /** Every directory that it reads, apart from the themes'. */
  get directories(): readonly string[] {
    return this.systemPath === undefined ? this.places : [this.systemPath, ...this.places];
  }

  /** The same object for the same path, so that it can key a cache. */
  folder(inside: string): Folder {
    let folder = this.folders.get(inside);
    if (folder === undefined) this.folders.set(inside, (folder = { space: this, path: inside }));
    return folder;
  }
}

/** Where relative names start from. It is a path in a tree, whichever theme holds the file. */
export interface Folder {
  readonly space: ViewSpace;
  readonly path: string;
}

/** Absolute, with no empty step and none that starts with a dot. */
const TIDY_PATH = /^(?:\/[^/.][^/]*)+$/;

/** A file's slash-separated path below a directory, if it is there. */
export function pathBelow(directory: string, file: string): string | undefined {
  // Start-up asks this several times for each view, and most paths need no tidying.
  if (path.sep === '/' && TIDY_PATH.test(directory) && TIDY_PATH.test(file) && file !== directory)
    return file.startsWith(`${directory}/`) ? file.slice(directory.length + 1) : undefined;
  const relative = path.relative(directory, file).split(path.sep).join('/');
  return relative === '..' || relative.startsWith('../') || path.isAbsolute(relative) ? undefined : relative;
}
