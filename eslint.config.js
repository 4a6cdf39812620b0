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

// Each host's packages, by the one folder of src/server that may import them.
const HOSTS = {
  fastify: '^(fastify|fastify-plugin|@fastify/.*)$',
  express: '^express(-.*|\\d)?$',
  hono: '^(hono(/.*)?|@hono/.*)$',
};

function hostImports(folder) {
  const patterns = Object.entries(HOSTS).map(([host, regex]) =>
    // Mullion does not depend on Express or Hono, so even their own folders take only types from them.
    host === folder
      ? host !== 'fastify' && { regex, allowTypeImports: true, message: 'Import only its types.' }
      : { regex, message: `Only src/server/${host} imports this.` },
  );
  return { 'no-restricted-imports': ['error', { patterns: patterns.filter(Boolean) }] };
}

export default defineConfig(
  { ignores: ['dist/', '**/runtime/', 'coverage/', 'test/view/compiler/snapshots/'] },
  js.configs.recommended,
  {
    files: ['{src,examples,bench,scripts,editors}/**/*.{ts,tsx}'],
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
  { files: ['src/*/**/*.ts'], rules: hostImports() },
  ...Object.keys(HOSTS).map((host) => ({ files: [`src/server/${host}/**/*.ts`], rules: hostImports(host) })),
  { files: ['commonjs/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  builtInWidgets,
);
