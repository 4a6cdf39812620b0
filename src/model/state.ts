import type { Kind } from './checks.js';
import type { ValidationContext } from './context.js';
import type { Model } from './forward-types.js';

/** What a model keeps besides its attributes. It is kept apart, so that it takes none of their names. */
export class ModelState {
  scenario = 'default';
  readonly errors = new Map<string, string[]>();
  /** That of the last validation, so that an error which is added afterwards is in the same language. */
  context: ValidationContext = {};
  /** What each attribute held before it was first loaded. */
  readonly kinds = new Map<string, Kind | undefined>();
  /** The attributes that were sent a list or an object in place of one value, and so were not loaded. */
  readonly refused = new Set<string>();
  /** What its fields' names started with when it was loaded, such as `Form` or `Form[3]`. */
  prefix: string | undefined;
  /** Whether the input came from a form that is only asking for its errors. */
  isTrial = false;
  /** Whether its rules have run since it was loaded. */
  isValidated = false;
}

const states = new WeakMap<object, ModelState>();

export function stateOf(model: object): ModelState {
  let state = states.get(model);
  if (state === undefined) states.set(model, (state = new ModelState()));
  return state;
}

const loaded = new WeakMap<object, Model[]>();

/** A constant may fill any number of models, and must not keep them all alive. */
const MOST_NOTED = 8;

export function noteLoad(model: Model, input: object): void {
  stateOf(model).isValidated = false;
  loaded.set(input, [...modelsLoadedFrom(input), model].slice(-MOST_NOTED));
}

/** The models that last took their values from this very object. */
export function modelsLoadedFrom(input: object): readonly Model[] {
  return loaded.get(input) ?? [];
}
