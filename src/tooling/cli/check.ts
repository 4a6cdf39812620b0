import { checkSite } from '../check/check.js';
import type { Finding } from '../check/findings.js';
import { count } from './count.js';

const JSON_VERSION = 1;

/** Prints a site's mistakes. The exit code is 1 if any is an error. */
export async function check(folder = '.', options: Record<string, unknown>): Promise<number> {
  const { views, complete, findings } = await checkSite(folder, { strict: options.strict === true });
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const warnings = findings.length - errors;
  if (options.json) {
    console.log(JSON.stringify({ version: JSON_VERSION, views, complete, errors, warnings, findings }, null, 2));
  } else {
    const found = findings.length === 0 ? 'no problems' : `${count(errors, 'error')} and ${count(warnings, 'warning')}`;
    const rest = complete ? '' : ' Names and types are checked once the site loads.';
    console.log([...findings.map(describe), `Checked ${count(views, 'view')}: ${found}.${rest}`].join('\n\n'));
  }
  return errors > 0 ? 1 : 0;
}

function describe({ severity, code, message, file, line, column, excerpt }: Finding): string {
  return `${file}:${line}:${column}  ${severity} ${code}\n${message}${excerpt && `\n\n${excerpt}`}`;
}
