import type { Plugin } from 'prettier';
import { defaultOptions, languages, parsers, printers } from './tooling/format/plugin.js';

// Prettier reads these from the module itself, when it is given `import * as plugin` or what `require` returns.
export { defaultOptions, languages, parsers, printers };

/**
 * A Prettier plugin that formats templates as `mullion format` does.
 *
 * @example
 * // .prettierrc.json
 * { "plugins": ["mullion/prettier"] }
 */
const plugin: Plugin = { languages, parsers, printers, defaultOptions };

export default plugin;
