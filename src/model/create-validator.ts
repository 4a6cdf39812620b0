import { extendsClass } from '../core/class-files.js';
import { configure, isClass } from '../core/configure.js';
import { causedBy, MullionError } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { valuesOf } from './attributes.js';
import { errors } from './errors.js';
import type { Model } from './forward-types.js';
import { expectOption, Validator } from './validator.js';
import { type InlineRule, InlineValidator, SchemaValidator, type StandardSchema } from './validators/adapters.js';
import { EachValidator } from './validators/each.js';
import { VALIDATORS } from './validators/index.js';

type Options = Record<string, unknown>;

/** `where` names the rule in errors. */
export function createValidator(model: Model, type: unknown, options: Options, where: string): Validator {
  try {
    const [validator, fields] = instantiate(model, type, options, where);
    configure(validator, fields, '');
    expectOption(validator.when === undefined || typeof validator.when === 'function', 'when', 'a function');
    validator.init();
    return validator;
  } catch (error) {
    if (!(error instanceof MullionError) || error.code !== 'MULLION_BAD_OPTION') throw error;
    throw causedBy(errors.MULLION_BAD_RULE(where, error.message), error);
  }
}

/** The validator, and the options that are its fields. */
function instantiate(model: Model, type: unknown, options: Options, where: string): [Validator, Options] {
  if (type === 'each') {
    const { rule, ...rest } = options;
    expectOption(Array.isArray(rule), 'rule', "a validator with its options, such as ['integer', { min: 1 }]");
    const [innerType, innerOptions = {}] = rule as [unknown, Options?];
    return [new EachValidator(createValidator(model, innerType, innerOptions, where)), rest];
  }
  if (typeof type === 'string') {
    if (Object.hasOwn(VALIDATORS, type)) return [new VALIDATORS[type as keyof typeof VALIDATORS](), options];
    const method = valuesOf(model)[type];
    if (typeof method === 'function') return inline(method as InlineRule, options);
    const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(model));
    throw errors.MULLION_UNKNOWN_VALIDATOR(
      where,
      type,
      suggest(type, [...Object.keys(VALIDATORS), 'each', ...methods]),
    );
  }
  if ('~standard' in Object(type)) return [new SchemaValidator(type as StandardSchema), options];
  if (extendsClass(type, Validator)) return [new (type as unknown as new () => Validator)(), options];
  if (typeof type === 'function' && !isClass(type)) return inline(type as InlineRule, options);
  throw errors.MULLION_BAD_RULE(
    where,
    'a validator is a name, a function, a schema or a class that extends Validator.',
  );
}

function inline(rule: InlineRule, options: Options): [Validator, Options] {
  const validator = new InlineValidator(rule, options);
  return [validator, Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(validator, name)))];
}
