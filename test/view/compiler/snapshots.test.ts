import { readdirSync, readFileSync } from 'node:fs';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { Aliases } from '../../../src/core/aliases.js';
import { MemoryCache } from '../../../src/core/cache/memory-cache.js';
import { Renderer } from '../../../src/renderer/renderer.js';
import { translate } from '../../../src/view/compiler/compile.js';
import { Source } from '../../../src/view/compiler/source.js';
import { syntaxOf } from '../../../src/view/files/template.js';
import { makeSite } from '../../support/site.js';

const FOLDER = new URL('snapshots/', import.meta.url);

it.each(readdirSync(FOLDER).filter((name) => name.endsWith('.eta')))('compiles %s', async (name) => {
  const basePath = makeSite();
  const setup = { aliases: new Aliases(basePath), warn: () => {}, cache: () => new MemoryCache() };
  const { options } = new Renderer({ basePath }, setup).engine.templates;
  const source = new Source(name, name, readFileSync(new URL(name, FOLDER), 'utf8'));
  const { emitter } = translate(source, syntaxOf(name), options, () => () => {});
  const code = await format(emitter.code.toString(), { parser: 'babel', printWidth: 120 });
  await expect(code).toMatchFileSnapshot(`snapshots/${name.replace(/eta$/, 'js')}`);
});
