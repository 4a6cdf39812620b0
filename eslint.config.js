import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

// A folder may import only from those after it.
const LAYERS = [
  'tooling',
  'server',
  'services',
  'renderer',
  'markup-cache',
  'widgets',
  'layouts',
  'view',
  'model',
  'i18n',
  'html',
  'core',
];

const fastify = {
  regex: '^(fastify|fastify-plugin|@fastify/.*)$',
  message: 'Only src/server/fastify imports Fastify.',
};
const entries = {
  regex: '^(mullion(/.*)?|(\\.\\./)+(index|fastify|testing|cli)\\.js)$',
  message: 'Entry files wire the folders together, so no folder imports one.',
};

function importRule(files, layer, ...patterns) {
  const above = LAYERS.slice(0, LAYERS.indexOf(layer));
  if (above.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${above.join('|')})/`, message: `src/${layer} imports only from below.` });
  }
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [entries, ...patterns] }] } };
}

export default defineConfig(
  { ignores: ['dist/', '**/runtime/', 'coverage/', 'test/view/compiler/snapshots/'] },
  js.configs.recommended,
  {
    files: ['{src,examples,bench,scripts}/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  {
    files: ['test/**/*.ts'],
    extends: [ts.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  {
    // Browser code. Its names are checked by tsc, against the DOM library.
    files: ['views/**/*.js'],
    rules: { 'no-undef': 'off', eqeqeq: ['error', 'always', { null: 'ignore' }] },
  },
  LAYERS.map((layer) => importRule([`src/${layer}/**/*.ts`], layer, fastify)),
  importRule(['src/server/fastify/**/*.ts'], 'server'),
);
