import { kindOf } from './attributes.js';
import { CheckValidator } from './check-validator.js';
import type { BrowserField, BrowserRule } from './checks.js';
import type { Step } from './rules.js';
import type { Subject } from './subject.js';
import { SafeValidator } from './validators/filters.js';

export interface BrowserRules extends Pick<BrowserField, 'kind' | 'rules' | 'unknownFrom'> {
  /** Whether any of the attribute's rules is left to the server. */
  needsServer: boolean;
}

/** The rules of an attribute that the browser is sure to judge as the server will. `steps` are the whole model's. */
export function browserRules(subject: Subject, steps: Step[], isAllowed: boolean): BrowserRules {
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
  return { kind: kindOf(subject.model, subject.attribute), rules, unknownFrom, needsServer };
}
