// Vite's development server sends a browser any file of the site that it asks for. This keeps the server's from it.
import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type * as Vite from 'vite';
import { unlessUnreadable } from '../../core/code-file.js';
import { SERVER_FOLDERS } from '../../view/assets/scripts/linker.js';
import { VITE_PATH, type ViteJob } from './channel.js';

/** These take the place of Vite's own, and so include those. */
const SECRET = [
  '.*',
  '**/.git/**',
  '*.{crt,pem,key,p12,pfx,cer,der}',
  'mullion.config.*',
  '*.{db,sqlite,sqlite3}{,-*}',
  '*.{eta,ejs}',
];

const SERVER_IMPORT = /^\s*import\s*([^'";]*)['"](?:mullion(?:\/[^'"]*)?|server-only)['"]/gm;
const TYPES_ONLY = /^type\s|^\{(?:\s*type\s[^,}]+,?)+\s*\}/;

/** Patterns for Vite's `server.fs.deny`. */
export function deniedPaths({ basePath, runtimePath }: ViteJob): string[] {
  const [base, runtime] = [basePath, runtimePath].map((folder) =>
    (unlessUnreadable(() => realpathSync(folder)) ?? folder)
      .replaceAll(path.sep, '/')
      .replace(/[()[\]{}*?!+@|]/g, '\\$&'),
  );
  const homes = [base, `${base}/modules/*`, `${base}/modules/**/modules/*`];
  return [...SECRET, `${runtime}/**`, ...homes.map((home) => `${home}/{${SERVER_FOLDERS.join()}}/**`)];
}

/** Refuses what no pattern can tell, such as a widget's class. */
export function guardPlugin(): Vite.Plugin {
  return {
    name: 'mullion:guard',
    enforce: 'pre',
    // A page that is opened in a tab gets a file as it is, and `load` is not asked.
    configureServer({ middlewares, config }) {
      middlewares.use(({ url = '' }, response, next) => {
        const name = unlessUnreadable(() => decodeURI(url.slice(VITE_PATH.length).replace(/[?#].*/, ''))) ?? '';
        const file = name.startsWith('@fs/') ? path.resolve('/', name.slice(4)) : path.join(config.root, name);
        if (isServerCode(file)) response.writeHead(403).end();
        else next();
      });
    },
    load(id) {
      const file = id.replace(/\?.*/, '');
      if (isServerCode(file)) this.error(`${file} is for the server alone, so it is not sent to a browser.`);
    },
  };
}

function isServerCode(file: string): boolean {
  if (!/\.[cm]?[jt]sx?$/.test(file) || /[\\/]node_modules[\\/]/.test(file)) return false;
  if (/\.server\.\w+$/.test(file)) return true;
  const text = unlessUnreadable(() => readFileSync(file, 'utf8')) ?? '';
  return [...text.matchAll(SERVER_IMPORT)].some(([, taken]) => !TYPES_ONLY.test(taken!));
}
