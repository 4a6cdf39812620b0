import { checkStyleValue } from '../../html/escapers/style.js';
import { isRecord } from '../../html/merge-attributes.js';
import type { Report } from '../../html/output.js';
import { EscapingRules } from '../../html/rules.js';
import type { Theme } from './themes.js';

/** The rule that hands a theme's settings to its stylesheets, as its `cssVariables` ask. Undefined if they ask for none. */
export function variablesRule({ name, line, pageSettings }: Theme, report: Report): string | undefined {
  const variables = new Map(line.toReversed().flatMap(({ settings }) => [...settings.cssVariables]));
  if (variables.size === 0) return undefined;
  const rules = new EscapingRules({});
  const declarations = [...variables].flatMap(([variable, setting]) => {
    const tell: Report = (problem) =>
      report(`The setting "${setting}" of the theme "${name}", for ${variable}: ${problem}`);
    const value = setting.split('.').reduce(member, pageSettings);
    if (value === undefined) tell('There is no such setting. Add it under "settings", as null if it has no default.');
    return value == null ? [] : `${variable}:${checkStyleValue(value, rules, tell)}`;
  });
  return `:root{${declarations.join(';')}}`;
}

function member(holder: unknown, key: string): unknown {
  if (holder === null) return null;
  return isRecord(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
}
