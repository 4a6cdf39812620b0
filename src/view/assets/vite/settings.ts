import { readFileSync } from 'node:fs';
import path from 'node:path';
import { toPath } from '../../../core/aliases.js';
import { unlessUnreadable } from '../../../core/code-file.js';
import { listFolder } from '../../../core/folders.js';

/** What Mullion cannot find out about a site's Vite by itself. */
export interface ViteOptions {
  /** The folder of Vite's configuration. The default is the site's. */
  root?: string | URL;
  /** Where Vite's build is, from `root`. By default it is found by its manifest. */
  outDir?: string | URL;
  /** The URL at which another server, such as a CDN, has the build. By default Mullion serves it. */
  base?: string;
  /** The URL of a development server that you start yourself. `mullion dev` then starts none. */
  devServer?: string;
}

/**
 * Vite's configuration, as far as it is spelt out. It is never run: production may lack Vite and its plugins, and they
 * would slow down every start.
 */
export class ViteSettings {
  readonly folder: string;
  private readonly text: string;

  constructor(
    readonly options: ViteOptions,
    basePath: string,
  ) {
    this.folder = toPath(options.root ?? '.', basePath);
    const name = [...listFolder(this.folder).keys()].find((each) => /^vite\.config\.[cm]?[jt]s$/.test(each));
    const text = name && unlessUnreadable(() => readFileSync(path.join(this.folder, name), 'utf8'));
    this.text = text?.replace(/^\s*\/\/.*/gm, '') ?? '';
  }

  /** The folder that entries are named from. It is undefined if the configuration computes it. */
  get root(): string | undefined {
    const root = this.literal('root') ?? (/\broot\s*[:,]/.test(this.text) ? undefined : '.');
    return root === undefined ? undefined : path.resolve(this.folder, root);
  }

  /** Where the build is said to be. */
  get outDir(): string | undefined {
    if (this.options.outDir !== undefined) return toPath(this.options.outDir, this.folder);
    const outDir = this.literal('outDir') ?? (/\boutDir\b/.test(this.text) ? undefined : 'dist');
    return outDir && this.root && path.resolve(this.root, outDir);
  }

  /** From the build's folder. */
  get manifestNames(): string[] {
    return [this.literal('manifest') ?? '.vite/manifest.json', 'manifest.json'];
  }

  private literal(key: string): string | undefined {
    return new RegExp(`\\b${key}\\s*:\\s*(['"\`])([^'"\`$\\n]+)\\1\\s*[,}\\n]`).exec(this.text)?.[2];
  }
}
