import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { pathBelow } from '../../../view/files/view-space.js';
import { MARKER } from '../../build/output/marker.js';
import type { Sources } from '../channel.js';

/**
 * What a change calls for. `unloaded` is code that the server has not loaded, such as the browser's. A file that is
 * `unknown` may be one that the site writes itself.
 */
export type Change = 'restart' | 'reload' | 'restyle' | 'unloaded' | 'unknown';

const IGNORED =
  /(?:^|\/)(?:node_modules|\.[^/]*)(?:\/|$)|^(?:runtime|tests?|coverage|(?:public\/)?uploads)(?:\/|$)|\.(?:db|sqlite3?)(?:-\w+)?$|(?:\.log|\.tmp|~)$/;
const CODE = /\.[cm]?[jt]sx?$/;
/** Where the browser's code lies, and nothing that the site lists at start-up. A widget's class starts with a capital. */
const FOR_BROWSER = /(?:^|\/)(?:public\/|widgets\/(?:.*\/)?[^/A-Z][^/]*$)|\.client\.\w+$/;
const SETTINGS = /(?:^|\/)(?:package(?:-lock)?\.json|[jt]sconfig[\w.-]*\.json|\.env[\w.]*)$/;
const SHOWN = /(?:^|\/)(?:views|widgets|themes|messages|public)\/|\.(?:eta|ejs|css|md|html|svg)$|(?:^|\/)theme\.json$/;

/** Watches a site's folder, and what the site reads from elsewhere. */
export class Watcher {
  private readonly watcher: FSWatcher;
  private readonly roots: string[];
  private modules = new Set<string>();
  private templates = new Set<string>();
  private mayRunOthers = false;
  private ofVite = new Set<string>();
  private folders: Record<string, string> = {};
  private runtimePath: string | undefined;

  constructor(
    root: string,
    private readonly onChange: (change: Change, name: string, file: string) => void,
  ) {
    this.roots = [root];
    this.watcher = watch(root, { ignoreInitial: true, ignored: (file) => this.ignores(path.normalize(file)) })
      .on('error', (error) => console.error(`Some changes may be missed: ${String(error)}`))
      .on('all', (event, file) => {
        if (event !== 'addDir' && event !== 'unlinkDir') this.notice(file, event === 'change');
      });
  }

  /** Takes in a change, which someone else may have seen first. */
  notice(file: string, isEdit: boolean): void {
    const isWatched = this.roots.some((root) => pathBelow(root, file) !== undefined);
    if (isWatched && !this.ignores(file)) this.onChange(this.judge(file, isEdit), this.nameOf(file), file);
  }

  async ready(): Promise<void> {
    await once(this.watcher, 'ready').catch(() => undefined);
  }

  add({ paths, modules, mayRunOthers, templates, folders, runtimePath }: Sources): void {
    this.folders = folders;
    this.modules = new Set(modules);
    this.templates = new Set(templates);
    this.mayRunOthers = mayRunOthers;
    this.runtimePath = runtimePath;
    for (const file of [...paths, ...templates, ...modules]) {
      if (this.roots.some((root) => pathBelow(root, file) !== undefined)) continue;
      this.roots.push(file);
      this.watcher.add(file);
    }
  }

  /** Vite updates these files in the page itself. */
  leaveToVite(files: string[]): void {
    this.ofVite = new Set(files);
  }

  close(): Promise<void> {
    return this.watcher.close();
  }

  private judge(file: string, isEdit: boolean): Change {
    if (this.ofVite.has(file) && !this.modules.has(file)) return 'unknown';
    const name = this.usualNameOf(file);
    if (this.modules.has(file) || (SETTINGS.test(name) && !/(?:^|\/)public\//.test(name))) return 'restart';
    if (this.templates.has(file) && isEdit) return 'reload';
    if (CODE.test(name)) return FOR_BROWSER.test(name) || (isEdit && !this.mayRunOthers) ? 'unloaded' : 'restart';
    // One that comes or goes may change which stylesheets a page links to.
    if (isEdit && name.endsWith('.css')) return 'restyle';
    // Widgets and modules are listed at start-up.
    if (!isEdit && /(?:^|\/)(?:widgets|modules)\/.*\.(?:eta|ejs)$/.test(name)) return 'restart';
    return SHOWN.test(name) || pathBelow(this.roots[0]!, file) === undefined ? 'reload' : 'unknown';
  }

  private ignores(file: string): boolean {
    const name = this.nameOf(file);
    const isRuntime = this.runtimePath !== undefined && pathBelow(this.runtimePath, file) !== undefined;
    return isRuntime || (IGNORED.test(name) && !/^\.env[\w.]*$/.test(name)) || this.isBuilt(file);
  }

  /** Whether a file is in a folder that `mullion build` has written, or is writing now. */
  private isBuilt(file: string): boolean {
    const folder = path.dirname(file);
    if (!pathBelow(this.roots[0]!, folder)) return false;
    return existsSync(path.join(folder, MARKER)) || this.isBuilt(folder);
  }

  /** What a file would be called if no option had moved its folder. */
  private usualNameOf(file: string): string {
    for (const [usual, folder] of Object.entries(this.folders)) {
      const inside = pathBelow(folder, file);
      if (inside !== undefined) return `${usual}/${inside}`;
    }
    return this.nameOf(file);
  }

  /** From the folder that is watched, since that may itself lie in a hidden one. */
  private nameOf(file: string): string {
    return (
      this.roots.map((root) => pathBelow(root, file)).find(Boolean) ??
      (file === this.roots[0] ? '' : path.basename(file))
    );
  }
}
