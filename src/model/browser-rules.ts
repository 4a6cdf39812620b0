import { CheckValidator } from './check-validator.js';
import type { BrowserField, BrowserRule } from './checks.js';
import type { AttributeDescription } from './describe.js';
import { SafeValidator } from './validators/filters.js';

export interface BrowserRules extends Pick<BrowserField, 'kind' | 'rules' | 'unknownFrom'> {
  /** Whether any of the attribute's rules is left to the server. */
  needsServer: boolean;
}

/** The rules of an attribute that the browser is sure to judge as the server will. */
export function browserRules({ subject, steps, kind }: AttributeDescription, isAllowed: boolean): BrowserRules {
  const rules: BrowserRule[] = [];
  let needsServer = false;
  let unknownFrom: number | undefined;
  for (const [order, { attribute, validator }] of steps.entries()) {
    if (attribute !== subject.attribute || validator instanceof SafeValidator) continue;
    const rule = isAllowed && validator instanceof CheckValidator ? validator.forBrowser(subject, order) : undefined;
    if (rule !== undefined) rules.push(rule);
    else needsServer = true;
    if (rule === undefined && validator.changesValue) {
      unknownFrom = order;
      break;
    }
  }
  return { kind, rules, unknownFrom, needsServer };
}
