import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../core/package.js';
import { causedBy } from '../../core/errors.js';
import { errors } from './errors.js';

interface Manifest {
  version: string;
  files: string[];
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** A range of versions, a URL, or a repository in short. */
const PORTABLE = /^(?:[\^~]?\d[\w.+-]*$|(?:https?|git|git\+https?|git\+ssh|github|gitlab|bitbucket):)/;

export function readManifest(folder = PACKAGE_ROOT): Manifest {
  return JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as Manifest;
}

/**
 * How a new site can depend on this very Mullion: as the project that installed it does, if that works on any machine,
 * and otherwise through a tarball among the site's own files.
 */
export function dependencyOnMullion(): { spec: string; files: Record<string, Buffer> } {
  const project = path.join(PACKAGE_ROOT, '../..');
  if (path.basename(path.dirname(PACKAGE_ROOT)) === 'node_modules' && existsSync(path.join(project, 'package.json'))) {
    const { dependencies, devDependencies } = readManifest(project);
    const spec = dependencies?.mullion ?? devDependencies?.mullion ?? '';
    if (PORTABLE.test(spec)) return { spec, files: {} };
  }
  const manifest = readManifest();
  const name = `mullion-${manifest.version}.tgz`;
  return { spec: `file:vendor/${name}`, files: { [`vendor/${name}`]: pack(manifest, name) } };
}

/** From a copy without scripts, since npm would run `prepare`, and an installed package has no source to build. */
function pack(manifest: Manifest, name: string): Buffer {
  const copy = mkdtempSync(path.join(tmpdir(), 'mullion-pack-'));
  try {
    for (const entry of [...manifest.files, 'LICENSE', 'README.md']) {
      const source = path.join(PACKAGE_ROOT, entry);
      if (existsSync(source)) cpSync(source, path.join(copy, entry), { recursive: true });
    }
    writeFileSync(path.join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
    execSync('npm pack --loglevel=error --pack-destination=.', { cwd: copy, stdio: 'pipe' });
    return readFileSync(path.join(copy, name));
  } catch (error) {
    throw causedBy(errors.MULLION_CANNOT_PACK((error as Error).message), error);
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
