import { readFileSync } from 'node:fs';
import path from 'node:path';
import { listFolder } from '../../core/folders.js';

/** Where an application usually sets its middleware up. */
const FOLDERS = ['', 'src', 'server', 'app', 'lib', 'config', 'src/server', 'src/app', 'src/config'];
const IMPORTS_A_HOST = /\b(?:from|require\(|import\()\s*['"]mullion\/(?:express|hono)['"]/;

/** Whether a folder is an Express or a Hono application, whose `controllers/` and `modules/` are not Mullion's. */
export function hasOtherHost(root: string): boolean {
  return FOLDERS.map((folder) => path.join(root, folder)).some((folder) =>
    [...listFolder(folder)].some(
      ([name, kind]) => kind === 'file' && /\.[cm]?[jt]sx?$/.test(name) && importsHost(path.join(folder, name)),
    ),
  );
}

function importsHost(file: string): boolean {
  try {
    return IMPORTS_A_HOST.test(readFileSync(file, 'utf8'));
  } catch {
    // A file that cannot be read is not the one that starts the application.
    return false;
  }
}
