import path from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { builtInWidgets } from './scripts/built-in-rules.js';
import { importRules } from './scripts/import-rules.js';

// A folder may import only from those after it.
const FOLDERS = [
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
  {
    files: ['src/**/*.ts'],
    plugins: { imports: importRules(path.join(import.meta.dirname, 'src'), FOLDERS) },
    rules: { 'imports/no-circles': 'error', 'imports/folder-order': 'error' },
  },
  {
    files: ['src/*/**/*.ts'],
    ignores: ['src/server/fastify/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [fastify] }] },
  },
  builtInWidgets,
);
