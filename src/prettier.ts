import type { Plugin } from 'prettier';
import { defaultOptions, languages, parsers, printers } from './tooling/format/plugin.js';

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
