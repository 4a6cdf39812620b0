import { statSync } from 'node:fs';
import path from 'node:path';
import { listFolder } from '../../../core/folders.js';
import type { Renderer } from '../../../renderer/renderer.js';

// Hidden files, `.` and `..`, empty segments, and what another system takes for a separator or a drive.
// eslint-disable-next-line no-control-regex
const NOT_PUBLIC = /(?:^|\/)(?:\.(?!well-known\/)|\/)|^\/|[\\:\x00-\x1f]/;

export interface PublicFile {
  path: string;
  /** Whether the URL named a folder, whose `index.html` this is. */
  isIndex: boolean;
}

/** The files in `public/`: a theme's, then its parents', then the site's, then its extensions'. */
export class PublicFiles {
  /** What lies at the top of any of those folders, as of start-up. */
  readonly #topNames: Map<string, 'file' | 'folder'>;

  constructor(
    private readonly renderer: Renderer,
    private readonly basePaths: readonly string[],
    private readonly baseUrl: string,
    private readonly debug: boolean,
  ) {
    const folders = [...this.#foldersOf(renderer.themes.names())];
    this.#topNames = new Map(folders.flatMap((folder) => [...listFolder(folder)]));
  }

  /**
   * Whether a URL's path is worth a look at the disk before it is routed. This keeps the file system out of ordinary
   * pages; a file that it misses, such as a new one, is still found once no route has matched.
   */
  suspects(urlPath: string): boolean {
    const start = this.baseUrl.length + 1;
    const hasDot = urlPath.includes('.', start);
    if (this.debug && hasDot) return true;
    const slash = urlPath.indexOf('/', start);
    const first = urlPath.slice(start, slash === -1 ? undefined : slash);
    const kind = this.#topNames.get(first.includes('%') ? decode(first) : first);
    return kind === 'file' || (kind === 'folder' && hasDot);
  }

  /** The file at a URL's path under these themes, or a folder's `index.html`. */
  find(urlPath: string, themes: readonly string[]): PublicFile | undefined {
    if (!`${urlPath}/`.startsWith(`${this.baseUrl}/`)) return undefined;
    const name = decode(urlPath.slice(this.baseUrl.length + 1));
    // An encoded slash would reach a file by a URL that a proxy's or a host's guards do not know.
    if (NOT_PUBLIC.test(name) || /%2f/i.test(urlPath)) return undefined;
    for (const folder of this.#foldersOf(themes)) {
      const file = path.join(folder, name);
      const kind = kindOf(file);
      if (kind === 'file')
        return file.endsWith('ts') && this.renderer.engine.catalog.publisher.isSource(file)
          ? undefined
          : { path: file, isIndex: false };
      const index = path.join(file, 'index.html');
      if (kind === 'folder' && kindOf(index) === 'file') return { path: index, isIndex: true };
    }
    return undefined;
  }

  #foldersOf(themes: readonly string[]): Set<string> {
    const roots = [...themes.flatMap((name) => this.renderer.themes.get(name).folders), ...this.basePaths];
    return new Set(roots.map((root) => path.join(root, 'public')));
  }
}

/** What is malformed becomes a name that no file can have. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return '\0';
  }
}

export function kindOf(file: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : undefined;
  } catch {
    // A name that is too long, or that goes on past a file.
    return undefined;
  }
}
