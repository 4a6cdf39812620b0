import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** The command line names a command or an option that does not exist, or gives one a value that it cannot take. */
  MULLION_BAD_USAGE: (problem: string) => problem,
  /** `mullion.config.*` must export the configuration as its default. */
  MULLION_BAD_CONFIG_FILE: (file: string) =>
    `${file} must export an object as its default: export default defineConfig({ ... }).`,
  /** A console command's action returned something other than text, `Html`, an exit code or nothing. */
  MULLION_BAD_COMMAND_RESULT: (result: string) =>
    `The command ran, but returned ${result}. Return text to print, an exit code from 0 to 255, or nothing.`,
  /** The server could not listen: the port is taken or reserved, or the host is not this machine's. */
  MULLION_CANNOT_LISTEN: (address: string, problem: string) => `Cannot listen on ${address}: ${problem}`,
});
