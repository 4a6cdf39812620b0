import { readFileSync } from 'node:fs';
import { Model } from '../../src/model/model.js';

export const groups: any[] = JSON.parse(readFileSync(new URL('models.cases.json', import.meta.url), 'utf8')).groups;

/** What Mullion does where Yii has a quirk, by the validator and the value. */
const RIGHT: Record<string, object> = {
  'required "\u00a0"': { valid: false, error: 'blank' },
  'integer " 12 "': { valid: true, value: '12' },
  'integer "12\\n"': { valid: true, value: '12' },
  'number " 12 "': { valid: true, value: '12' },
  'number "heavy"': { valid: false, error: 'not a number' },
  'boolean "true"': { valid: true },
  'boolean "on"': { valid: true },
  'boolean "1.0"': { valid: false, error: 'not a boolean' },
  'email "cook@example.test\\n"': { valid: false, error: 'not an email' },
  'url "http://example.test/a b<c>"': { valid: false, error: 'not a URL' },
  'in "2.0"': { valid: false, error: 'invalid' },
  'compare ""': { valid: false, error: 'comparison fails' },
  'compare "1e3"': { valid: false, error: 'comparison fails' },
  'compare "lots"': { valid: false, error: 'not a number' },
  'trim "\u00a0a\u00a0"': { valid: true, value: 'a' },
};

/** The validator cases, with the right expectation in place of each quirk's. */
export const validatorCases: any[] = groups
  .filter(({ kind }) => kind === 'validator')
  .flatMap(({ cases }) => cases)
  .map((one) => {
    const key = `${one.validator} ${JSON.stringify(one.value)}`;
    return {
      ...one,
      name: `${key.slice(0, 50)} ${JSON.stringify(one.options)}`,
      expect: one.quirk ? RIGHT[key] : one.expect,
    };
  });

export function toRule({ validator, options = {} }: any): [string, any] {
  if (validator === 'each') return [validator, { ...options, rule: toRule(options.rule) }];
  if (validator !== 'match') return [validator, options];
  const { pattern, flags, ...rest } = options;
  return [validator, { ...rest, pattern: new RegExp(pattern, flags) }];
}

/** A model whose attribute `value` has the case's rule, and is compared with `value_repeat`. */
export function modelFor(one: any) {
  return new (class Case extends Model {
    value = one.value;
    value_repeat = one.other?.value;
    rules(): any {
      return [
        ['value', ...toRule(one)],
        ['value_repeat', 'safe'],
      ];
    }
    attributeLabels() {
      return { value: one.label, value_repeat: one.other?.label };
    }
  })();
}
