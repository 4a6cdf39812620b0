import { suggest } from '../core/suggest.js';
import { expectAttribute, kindOf, valuesOf } from './attributes.js';
import { isEmpty, toBoolean, toNumber } from './checks.js';
import type { ValidationContext } from './context.js';
import { errors } from './errors.js';
import { loadUploads } from './load.js';
import type { Model } from './forward-types.js';
import { type Step, stepsOf } from './rules.js';
import { stateOf } from './state.js';
import { Subject } from './subject.js';
import { INVALID } from './validator.js';
import { BooleanValidator } from './validators/choices.js';
import { NumberValidator } from './validators/numbers.js';
import { NOT_TEXT } from './validators/text.js';

export async function validateModel(
  model: Model,
  context: ValidationContext,
  only: readonly string[] | undefined,
): Promise<boolean> {
  const state = Object.assign(stateOf(model), { context });
  for (const name of only ?? []) expectAttribute(model, name);
  model.clearErrors();
  if ((await model.beforeValidate(context)) === false) return false;
  expectScenario(model);

  const attributes = model.activeAttributes().filter((name) => only?.includes(name) ?? true);
  const refused = attributes.filter((name) => state.refused.has(name));
  for (const name of refused) {
    new Subject(model, name, context).addError(kindOf(model, name) === 'text' ? NOT_TEXT : INVALID, {}, 'mullion');
  }
  const steps = stepsOf(model).filter(
    ({ attribute }) => attributes.includes(attribute) && !refused.includes(attribute),
  );
  loadUploads(model, steps, context);
  for (const { attribute, validator } of steps) {
    if (validator.skipOnError && model.hasErrors(attribute)) continue;
    await validator.apply(new Subject(model, attribute, context));
  }
  // Not before, so that every rule sees what was typed, and a form that failed shows it again.
  if (!model.hasErrors()) for (const name of attributes) cast(model, name, steps);
  await model.afterValidate(context);
  state.isValidated = true;
  return !model.hasErrors() && !state.isTrial;
}

function expectScenario(model: Model): void {
  const known = Object.keys(model.scenarios());
  if (known.includes(model.scenario)) return;
  throw errors.MULLION_UNKNOWN_SCENARIO(model.constructor.name, model.scenario, suggest(String(model.scenario), known));
}

/** Turns a form's text into the number or the boolean that the attribute is meant to hold. */
function cast(model: Model, name: string, steps: Step[]): void {
  const values = valuesOf(model);
  const value = values[name];
  if (typeof value !== 'string') return;
  const validators = steps.filter(({ attribute }) => attribute === name).map(({ validator }) => validator);
  const yesOrNo = validators.find((validator) => validator instanceof BooleanValidator);
  const isNumeric = validators.some((validator) => validator instanceof NumberValidator && validator.cast);
  const kind = kindOf(model, name);

  if (yesOrNo !== undefined && (yesOrNo.cast || kind === 'boolean')) {
    values[name] = isEmpty(value) ? null : value === String(yesOrNo.trueValue) || toBoolean(value) === true;
  } else if (isNumeric || kind === 'number') {
    const number = toNumber(value);
    if (isEmpty(value)) values[name] = null;
    // Past this, a number would have other digits than those that were typed.
    else if (number !== undefined && Math.abs(number) <= Number.MAX_SAFE_INTEGER) values[name] = number;
  }
}
