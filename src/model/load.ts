import { fieldName, kindOf, valuesOf } from './attributes.js';
import { isEmpty, isScalar, readInput, TRIAL_FIELD } from './checks.js';
import type { ValidationContext } from './context.js';
import { nestFlatFields, withoutStandIn } from './flat-fields.js';
import type { Model } from './forward-types.js';
import { type Step, stepsOf } from './rules.js';
import { noteLoad, stateOf } from './state.js';
import { FileValidator } from './validators/file.js';

function own(data: unknown, key: string): unknown {
  return typeof data === 'object' && data !== null && Object.hasOwn(data, key) ? Reflect.get(data, key) : undefined;
}

/** The part of a request's data that belongs to a form, if it is there and has keys of its own. */
export function formData(data: unknown, formName: string): object | undefined {
  const part = formName === '' ? data : own(data, formName);
  if (part === undefined && typeof data === 'object' && data !== null) return nestFlatFields(data, formName);
  if (typeof part !== 'object' || part === null) return undefined;
  return formName === '' && Object.keys(part).length === 0 ? undefined : part;
}

/** `prefix` is what the names of the input's fields started with. */
export function loadModel(model: Model, input: object | undefined, prefix: string): boolean {
  // Called for its check of the names, before any of them is assigned.
  model.attributeNames();
  if (input === undefined || Array.isArray(input)) return false;
  stateOf(model).prefix = prefix;
  assignSafely(model, input);
  return true;
}

/** Uploads are not among a body's fields, so `load` never saw them. */
export function loadUploads(model: Model, steps: Step[], { request }: ValidationContext): void {
  for (const { attribute, validator } of steps) {
    if (!(validator instanceof FileValidator)) continue;
    const files = request?.files(fieldName(stateOf(model).prefix ?? model.formName(), attribute)) ?? [];
    if (files.length === 0 || !model.safeAttributes().includes(attribute)) continue;
    valuesOf(model)[attribute] = files.length === 1 && validator.maxFiles === 1 ? files[0] : files;
  }
}

export function assignSafely(model: Model, input: unknown): void {
  const state = stateOf(model);
  const { kinds, refused } = state;
  if (typeof input === 'object' && input !== null) noteLoad(model, input);
  state.isTrial ||= own(input, TRIAL_FIELD) !== undefined;
  for (const name of model.safeAttributes()) {
    const sent = own(input, name);
    if (sent === undefined) continue;
    const kind = kindOf(model, name);
    kinds.set(name, kind);
    refused.delete(name);
    const wantsScalar = kind !== undefined && kind !== 'list';
    const isOne = kind !== 'list' && Array.isArray(sent) && !takesStructures(model, name);
    const value = withoutStandIn(sent, !isOne ? 'list' : kind === 'boolean' ? kind : 'one');
    // Kept out altogether, so that no rule, hook or view that expects text ever meets it.
    if (!wantsScalar || value === null || isScalar(value) || takesStructures(model, name)) {
      valuesOf(model)[name] = readInput(value, kind);
    } else if (isEmpty(value)) valuesOf(model)[name] = readInput('', kind);
    else refused.add(name);
  }
}

function takesStructures(model: Model, name: string): boolean {
  return stepsOf(model).some(({ attribute, validator }) => attribute === name && validator.takesStructures);
}
