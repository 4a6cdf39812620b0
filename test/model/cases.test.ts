import { describe, expect, test } from 'vitest';
import { Model } from '../../src/model/model.js';
import { groups, modelFor, toRule, validatorCases } from './cases.js';

const KINDS: Record<string, RegExp> = {
  blank: /is required/,
  'not the required value': /is required/,
  'too short': /must have at least \d+ character/,
  'too long': /must have at most \d+ character/,
  'wrong length': /must have exactly 1 character\./,
  'not a string': /must be text/,
  'not an integer': /must be a whole number/,
  'not a number': /must be a number/,
  'too small': /must (be at least|not be before) \d/,
  'too large': /must (be at most|not be after) \d/,
  'not a boolean': /must be ("yes" or "no"|yes or no)/,
  'not an email': /must be an email address/,
  'not a URL': /must be a URL/,
  invalid: /is invalid|one of the choices|cannot have this value/,
  'comparison fails': /(same as|than) \S/,
  'wrong format': /must be a date/,
};

test.each(validatorCases)('$name', async (one) => {
  const model = modelFor(one);
  const { valid, error, message } = one.expect;
  expect(await model.validate()).toBe(valid);
  expect(model.getErrors('value')).toEqual(valid ? [] : [message ?? expect.stringMatching(KINDS[error]!)]);
  expect(model.getErrors('value').every((text) => text.startsWith(one.label))).toBe(true);
  expect(model.value).toEqual('value' in one.expect ? one.expect.value : one.value);
});

test.each(groups.find(({ kind }) => kind === 'label').cases as any[])('the label of $attribute', (one) => {
  expect(new Model().getAttributeLabel(one.attribute)).toBe(one.quirk ? 'Line2 Text' : one.expect);
});

describe.each(groups.filter(({ kind }) => kind === 'scenario'))('$name', ({ model: shape, cases }) => {
  class Form extends Model {
    constructor(scenario: string) {
      super(scenario);
      for (const name of shape.attributes) (this as any)[name] = null;
    }
    formName() {
      return shape.formName;
    }
    scenarios() {
      return shape.scenarios ?? super.scenarios();
    }
    rules() {
      return shape.rules.map((rule: any) => {
        const [name, options] = toRule(rule);
        return [rule.attributes, name, { ...options, on: rule.on, except: rule.except }];
      });
    }
  }

  test.each(cases as any[])('$scenario with $input', async ({ scenario, input, quirk, expect: wanted }) => {
    const model = new Form(scenario);
    expect(model.safeAttributes().sort()).toEqual(wanted.safe.toSorted());
    expect(model.activeAttributes().sort()).toEqual(wanted.active.toSorted());
    expect(model.load(input)).toBe(quirk ? false : wanted.loaded);
    if (wanted.throws) await expect(model.validate()).rejects.toThrow(wanted.throws);
    else expect(await model.validate()).toBe(wanted.valid);
    const errors = Object.entries<string[]>(wanted.errors ?? {}).map(([name, kinds]) => [
      name,
      kinds.map((kind) => expect.stringMatching(KINDS[kind]!)),
    ]);
    expect(model.errors).toEqual(Object.fromEntries(errors));
    expect(model.attributes).toEqual(wanted.values);
  });
});
