import path from 'node:path';
import { expect, it } from 'vitest';
import { loadModule } from '../../src/core/module-loader.js';
import { makeSite } from '../support/site.js';

const word = (text: string) => `export const word = '${text}';`;
const options = (compilerOptions: object, more = {}) => JSON.stringify({ compilerOptions, ...more });

const FILES = {
  'lib/word.ts': word('lib'),
  'lib/deep/index.ts': word('index'),
  'lib/deep/one.ts': word('one'),
  'more/deep/two.ts': word('two'),
  'more/word.ts': word('more'),
  'parts/kit/src/index.ts': word('kit'),
  'types/thing.d.ts': 'export declare const word: string;',
  'thing.ts': word('local'),
  'node_modules/thing/index.js': "exports.word = 'package';",
  'node_modules/@acme/real/index.js': "exports.word = 'scoped';",
  'node_modules/@acme/config/tsconfig.json': options({ paths: { '~/*': ['${configDir}/lib/*'] } }),
  'config/base.json': `// Shared\n{ "compilerOptions": { /* all */ "paths": { "#/*": ["../lib/*"], }, }, }`,
};

it.each([
  [options({ paths: { '@/*': ['./*'] } }), '@/lib/word.js', 'lib'],
  [options({ paths: { '@/*': ['./*'], '@/lib/*': ['./more/*'] } }), '@/lib/word', 'more'],
  [options({ paths: { '~*': ['./lib/*'] } }), '~word.js', 'lib'],
  [options({ paths: { '~/*': ['./lib/*.ts'] } }), '~/deep/one', 'one'],
  [options({ paths: { '@/*': ['./lib/*', './more/*'] } }), '@/word.js', 'lib'],
  [options({ paths: { '@/*': ['./lib/*', './more/*'] } }), '@/deep/two.js', 'two'],
  [options({ paths: { '@/*': ['./lib/*', './more/*'] } }), '@/deep', 'index'],
  [options({ paths: { words: ['./absent.ts', './lib/word.ts'] } }), 'words', 'lib'],
  [options({ paths: { '@acme/*': ['./parts/*/src'] } }), '@acme/kit', 'kit'],
  [options({ paths: { '@acme/*': ['./lib/*'] } }), '@acme/word', 'lib'],
  [options({ paths: { '@acme/*': ['./lib/*'] } }), '@acme/real', 'scoped'],
  [options({ baseUrl: '.' }), 'lib/deep/one.js', 'one'],
  [options({ baseUrl: 'lib', paths: { '@/*': ['deep/*'] } }), '@/one', 'one'],
  [options({ baseUrl: '.' }), 'thing', 'package'],
  [options({ paths: { thing: ['./types/thing.d.ts'], '*': ['./node_modules/*', './types/*'] } }), 'thing', 'package'],
  [options({}, { extends: './config/base' }), '#/word.js', 'lib'],
  [options({}, { extends: ['./config/base.json', '@acme/config'] }), '~/word.js', 'lib'],
  [options({ paths: { '@/*': ['./*'] } }, { extends: ['@tsconfig/absent', './tsconfig.json'] }), '@/thing', 'local'],
  ['{ "extends": ', 'thing', 'package'],
])('with %s, %s is found', async (tsconfig, specifier, expected) => {
  const root = makeSite({
    ...FILES,
    'tsconfig.json': tsconfig,
    'controllers/entry.ts': "export { word } from './inner.js';",
    'controllers/inner.ts': `export { word } from '${specifier}';`,
  });
  expect((await loadModule(path.join(root, 'controllers/entry.ts'))).word).toBe(expected);
});

it('gives one module, whichever way it is named', async () => {
  const root = makeSite({
    'tsconfig.json': options({ paths: { '@/*': ['./*'] } }),
    'lib/state.ts': 'export const state = {};',
    'a.ts': "export { state } from '@/lib/state.js';",
    'b.ts': "export const { state } = await import('./lib/state.js');",
  });
  expect((await loadModule(`${root}/a.ts`)).state).toBe((await loadModule(`${root}/b.ts`)).state);
});
