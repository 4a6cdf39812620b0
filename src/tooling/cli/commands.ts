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
    run: async ([folder], options) => (await import('./serve.js')).serve(folder, options, {}),
  },
  dev: {
    summary: 'Serve a site in debug: views are read again when they change, and errors are shown.',
    operands: ['[DIR]'],
    options: ADDRESS,
    run: async ([folder], options) => (await import('./serve.js')).serve(folder, options, { debug: true }),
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
};
