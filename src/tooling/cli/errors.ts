import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A site's `.env` cannot be read, or one of its lines is malformed. It is a warning at start-up. */
  MULLION_BAD_ENV_FILE: (problem: string) => `.env ${problem}`,
  /** The command line names a command or an option that does not exist, or gives one a value that it cannot take. */
  MULLION_BAD_USAGE: (problem: string) => problem,
  /** `mullion.config.*` must export the configuration as its default. */
  MULLION_BAD_CONFIG_FILE: (file: string) =>
    `${file} must export an object as its default: export default defineConfig({ ... }).`,
  /** A console command's action returned something other than text, `Html`, an exit code or nothing. */
  MULLION_BAD_COMMAND_RESULT: (result: string) =>
    `The command ran, but returned ${result}. Return text to print, an exit code from 0 to 255, or nothing.`,
  /** `new`, `generate` or `override` would have replaced a file, or written outside the site. Nothing was written. */
  MULLION_CANNOT_WRITE: (file: string, problem: string) => `Nothing was written, because ${file} ${problem}.`,
  /** `mullion new` needs `npm pack` to give the site its own copy of Mullion, unless that came from a registry or git. */
  MULLION_CANNOT_PACK: (problem: string) => `Nothing was written, because "npm pack" failed: ${problem}`,
  /** The server could not listen: the port is taken or reserved, or the host is not this machine's. */
  MULLION_CANNOT_LISTEN: (address: string, problem: string) => `Cannot listen on ${address}: ${problem}`,
});
