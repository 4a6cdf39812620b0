import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** The packages that a built entry loads as soon as it is imported. */
function packagesOf(entry: string) {
  const files = new Set([new URL(`../dist/${entry}.js`, import.meta.url).href]);
  const packages = new Set<string>();
  for (const file of files) {
    for (const [, name] of readFileSync(new URL(file), 'utf8').matchAll(/^import (?:.* from )?"([^"]+)";$/gm)) {
      if (name!.startsWith('.')) files.add(new URL(name!, file).href);
      else if (!name!.startsWith('node:')) packages.add(name!);
    }
  }
  return [...packages].sort();
}

const FOR_RENDERING = ['acorn', 'entities/decode', 'eta/core', 'lru-cache', 'magic-string'];

// Each package here delays every start. Load a new one with `onFirstUse`.
test.each([
  ['view', []],
  ['express', ['devalue']],
  ['hono', ['devalue']],
  ['index', ['devalue', 'fastify']],
])('mullion/%s loads only the packages that it always needs', (entry, more) => {
  expect(packagesOf(entry)).toEqual([...FOR_RENDERING, ...more].sort());
});
