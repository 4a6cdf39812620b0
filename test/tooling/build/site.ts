import { readFileSync } from 'node:fs';
import path from 'node:path';
import { walkFiles } from '../../../src/core/folders.js';
import '../../../src/index.js';
import { buildSite } from '../../../src/tooling/build/build.js';

export const controller = (body: string) =>
  `import { ArrayDataProvider, Controller, html } from 'mullion';\nexport default class extends Controller { ${body} }`;

/** Builds in this process, and gives what was said and written. */
export async function build(root: string, { out = path.join(root, 'dist'), onlyAssets = false } = {}) {
  const logged: string[] = [];
  const { report, removed } = await buildSite(root, {
    out,
    onlyAssets,
    onProgress() {},
    warn: (line) => logged.push(line),
  });
  return {
    removed,
    logged,
    errors: report.errors.map(({ message }) => message),
    warnings: report.warnings.map(({ message }) => message).join('\n'),
    files: [...walkFiles(out)].filter((name) => !name.startsWith('.')),
    read: (name: string) => readFileSync(path.join(out, name), 'utf8'),
  };
}
