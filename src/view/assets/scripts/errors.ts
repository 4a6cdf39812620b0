import { defineErrors } from '../../../core/errors.js';

export const errors = defineErrors({
  /** A browser script is TypeScript, or imports a package by name. Both need the package `esbuild`, in production too. */
  MULLION_NEEDS_ESBUILD: (file: string, reason: string) =>
    `${file} ${reason}, which needs the package "esbuild". Run: npm install esbuild`,
  /** A script is named after a widget's class, which does not list it. It is a warning at start-up. */
  MULLION_UNLISTED_SCRIPT: (file: string, widget: string) =>
    `${file} is passed over, because ${widget} does not list it. Add this to the class: static assets = { js: ['${file}'] };`,
  /** A browser script has a syntax error. */
  MULLION_SCRIPT_SYNTAX: (where: string, problem: string) => `${where} has a syntax error: ${problem}`,
  /** A browser script imports something that does not exist, or that a browser cannot load. */
  MULLION_BAD_IMPORT: (where: string, specifier: string, problem: string) =>
    `${where} imports "${specifier}", ${problem}`,
  /** A browser script imports or reads what only the server has. Use `import type` for types, and move shared code to a file of its own. */
  MULLION_SERVER_CODE: (where: string, use: string, entry: string | undefined) =>
    `${where} ${use}, which is for the server alone, but ${entry ? `the browser script ${entry} leads to this file` : 'this file is a browser script'}. ` +
    'Use "import type" for types, and move code that both sides need to a file of its own.',
});
