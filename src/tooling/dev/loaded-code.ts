import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { unlessUnreadable } from '../../core/code-file.js';
import { BUILT_IN_VIEWS, isMullions } from '../../view/files/view-roots.js';
import { pathBelow } from '../../view/files/view-space.js';

const STARTS_OTHERS = /['"](?:node:)?(?:worker_threads|child_process|cluster)['"]/;

/** Whether a file is neither a package's nor Mullion's. */
export function isEditable(file: string): boolean {
  return (
    !file.split(path.sep).includes('node_modules') &&
    !isMullions(file) &&
    pathBelow(path.join(BUILT_IN_VIEWS, '../dist'), file) === undefined
  );
}

/** The files of the site's code that this process has loaded. A change to any other needs no restart. */
export class LoadedCode {
  private readonly parsed = new Set<string>();
  private readonly starters = new Map<string, boolean>();

  /** Adds the ES modules, which Node lists only to a debugger. `onLoad` is told of each. */
  followImports(onLoad: () => void): void {
    const session = new Session();
    const note = ({ params: { url } }: { params: { url: string } }): void => {
      const file = url.startsWith('file:') ? fileURLToPath(url) : url;
      if (!path.isAbsolute(file) || this.parsed.has(file) || !isEditable(file)) return;
      this.parsed.add(file);
      setImmediate(onLoad);
    };
    session.connect();
    session.on('Debugger.scriptParsed', note).on('Debugger.scriptFailedToParse', note);
    session.post('Debugger.enable');
    session.post('Debugger.setSkipAllPauses', { skip: true });
  }

  get files(): string[] {
    return [...new Set([...Object.keys(createRequire(import.meta.url).cache).filter(isEditable), ...this.parsed])];
  }

  /** Whether any may start a thread or a process, whose code is not among the files. */
  get mayRunOthers(): boolean {
    return this.files.some((file) => {
      if (!this.starters.has(file))
        this.starters.set(file, STARTS_OTHERS.test(unlessUnreadable(() => readFileSync(file, 'utf8')) ?? ''));
      return this.starters.get(file);
    });
  }
}
