import type { Command } from './command.js';

const ADDRESS = {
  port: { value: 'N', help: 'The port. The default is $PORT, or 3000.' },
  host: { value: 'H', help: 'The address to listen on. The default is $HOST, or 127.0.0.1.' },
};

export const COMMANDS: Record<string, Command> = {
  start: {
    summary: 'Serve a site.',
    operands: ['[DIR]'],
    options: ADDRESS,
    run: async ([folder], options) => (await import('./serve.js')).serve(folder, options),
  },
  dev: {
    summary: 'Serve a site in debug, with live reload, error pages and a gallery of widgets.',
    operands: ['[DIR]'],
    options: {
      ...ADDRESS,
      'allow-host': { value: 'NAMES', help: 'Host names besides localhost that get the tools, with commas between.' },
    },
    run: async ([folder], options) => (await import('./dev.js')).dev(folder, options),
  },
  build: {
    summary: 'Write a site as static files, by following its links.',
    operands: ['[DIR]'],
    options: {
      out: { value: 'FOLDER', help: "Where to write. The default is dist, in the site's folder." },
      assets: { help: 'Write only the hashed assets, for a CDN or nginx.' },
    },
    run: async ([folder], options) => (await import('./build.js')).build(folder, options),
  },
  new: {
    summary: 'Write a starter site into a folder.',
    operands: ['DIR'],
    options: { tailwind: { help: 'Style it with Tailwind, which Vite builds.' } },
    run: async ([folder], { tailwind }) => (await import('./new.js')).newSite(folder!, tailwind === true),
  },
  generate: {
    summary: 'Add a controller, widget, model or theme to a site, or crud: the pages that edit a model or a table.',
    operands: ['KIND', 'NAME', '[DIR]'],
    options: {
      module: { value: 'ID', help: 'Add it to modules/ID.' },
      table: { value: 'NAME', help: 'The table for crud, if its name does not follow from NAME.' },
    },
    run: async ([kind, name, folder], options) =>
      (await import('./generate.js')).generate(kind!, name!, folder, options),
  },
  which: {
    summary: 'List the places where a view is looked for, and the one that wins.',
    operands: ['VIEW', '[DIR]'],
    options: {
      theme: { value: 'NAME', help: "The default is the site's own, if it names one." },
      language: { value: 'TAG', help: "Such as de-DE. The default is the site's own." },
    },
    run: async ([view, folder], options) => (await import('./which.js')).which(view!, folder, options),
  },
  override: {
    summary: 'Copy a view to where it overrides the original.',
    operands: ['VIEW', '[DIR]'],
    options: {
      theme: { value: 'NAME', help: "The theme that gets the copy. Without one, the site's own views/ does." },
      language: { value: 'TAG', help: 'Make the copy a translation, such as de.' },
    },
    run: async ([view, folder], options) => (await import('./override.js')).override(view!, folder, options),
  },
  overrides: {
    summary: 'List the overrides, and merge what has changed in their originals.',
    operands: ['[DIR]'],
    options: {
      diff: { help: 'Show what has changed in each original.' },
      update: { help: 'Merge those changes. A file with a conflict is left as it is, and the exit code is 1.' },
      record: { help: 'Record the originals of overrides that were made, or merged, by hand.' },
      only: { value: 'PATH', help: 'Only this override, or those in this folder.' },
    },
    run: async ([folder], options) => (await import('./overrides.js')).overrides(folder, options),
  },
  check: {
    summary: 'Find the mistakes in views, in every theme, without running a request.',
    operands: ['[DIR]'],
    options: {
      json: { help: 'Print the findings as JSON.' },
      strict: { help: "Make errors of the warnings that come from the types of a view's callers." },
    },
    run: async ([folder], options) => (await import('./check.js')).check(folder, options),
  },
  format: {
    summary: 'Format the templates in a folder, or some files, without changing what a visitor sees.',
    operands: ['[DIR|FILE...]'],
    options: { check: { help: 'Change nothing, and exit with 1 if a template is not formatted.' } },
    run: async (paths, options) => (await import('./format.js')).format(paths, options),
  },
  lsp: {
    summary: 'Run the language server, for an editor.',
    operands: [],
    options: {
      stdio: { help: 'Talk to the editor on stdin and stdout, which is also the default.' },
      clientProcessId: { value: 'N', help: 'End when this process has ended.' },
    },
    run: async () => (await import('./lsp.js')).lsp(),
  },
  test: {
    summary: "Compare each widget's examples and each system view with snapshots, in every theme, skin and language.",
    operands: ['[DIR]'],
    options: {
      update: { help: 'Write the snapshots, in test/snapshots/, and remove those that are stale.' },
      a11y: { help: 'Also run axe on each, in Chromium.' },
      only: { value: 'NAME', help: 'Only this widget or system view, such as Card or system/error404.' },
    },
    run: async ([folder], options) => (await import('./test.js')).test(folder, options),
  },
  routes: {
    summary: 'List the URL rules and the actions that they reach.',
    operands: ['[DIR]'],
    options: {
      match: { value: 'URL', help: 'Show which rule wins this URL, and where it leads.' },
      method: { value: 'M', help: 'The method for --match. The default is GET.' },
    },
    run: async ([folder], options) => (await import('./routes.js')).routes(folder, options),
  },
  run: {
    summary: "Run one of the site's console commands, or list them.",
    operands: ['[ROUTE]'],
    options: {},
    readsOwnArguments: true,
    run: async (args) => (await import('./run.js')).run(args),
  },
};
