import { expectAttribute, unmarked } from './attributes.js';
import { createValidator } from './create-validator.js';
import { errors } from './errors.js';
import type { Model } from './forward-types.js';
import type { Validator } from './validator.js';

/** One entry of `rules()`, checked for its shape. */
interface DeclaredRule {
  /** With `!` before each that must not be loaded. */
  names: string[];
  type: unknown;
  options: Record<string, unknown>;
  on: string[];
  except: string[];
  where: string;
}

/** One validator on one attribute. */
export interface Step {
  attribute: string;
  validator: Validator;
}

function declaredRules(model: Model): DeclaredRule[] {
  return (model.rules() as unknown[]).map((rule, index) => {
    const where = `Rule ${index + 1} of ${model.constructor.name}`;
    const [attributes, type, options = {}, ...extra] = (Array.isArray(rule) ? rule : []) as unknown[];
    const names = [attributes].flat();
    const hasOptions = typeof options === 'object' && options !== null && !Array.isArray(options);
    if (type == null || !hasOptions || extra.length > 0 || !names.every((name) => typeof name === 'string')) {
      throw errors.MULLION_BAD_RULE(where, "it must look like [['name', 'email'], 'required', { on: 'signup' }].");
    }
    for (const name of names) expectAttribute(model, unmarked(name));
    const { on = [], except = [] } = options as Pick<Validator, 'on' | 'except'>;
    return {
      names: type === 'unsafe' ? names.map((name) => `!${unmarked(name)}`) : names,
      type,
      options: options as Record<string, unknown>,
      on: scenarioNames(on),
      except: scenarioNames(except),
      where,
    };
  });
}

/** `'login, signup'` is two scenarios. Taken for one, it would silently keep its rule out of both. */
function scenarioNames(given: string | readonly string[]): string[] {
  return [given].flat().flatMap((names) => names.split(',').map((name) => name.trim()));
}

function rulesIn(scenario: string, rules: DeclaredRule[]): DeclaredRule[] {
  return rules.filter(({ on, except }) => !except.includes(scenario) && (on.length === 0 || on.includes(scenario)));
}

/** Every scenario that the rules mention, with the attributes that have a rule in it. */
export function scenariosFromRules(model: Model): Record<string, string[]> {
  const rules = declaredRules(model);
  const scenarios = new Set(['default', ...rules.flatMap(({ on, except }) => [...on, ...except])]);
  const namesIn = (scenario: string): string[] => [...new Set(rulesIn(scenario, rules).flatMap(({ names }) => names))];
  return Object.fromEntries([...scenarios].map((scenario) => [scenario, namesIn(scenario)]));
}

function namesInScenario(model: Model): readonly string[] {
  const scenarios = model.scenarios();
  const names = Object.hasOwn(scenarios, model.scenario) ? scenarios[model.scenario]! : [];
  for (const name of names) expectAttribute(model, unmarked(name));
  return names;
}

export function activeAttributes(model: Model): string[] {
  return [...new Set(namesInScenario(model).map(unmarked))];
}

/** A `!` wins wherever it is written: in the scenario, or in a rule that applies. */
export function safeAttributes(model: Model): string[] {
  const listed = namesInScenario(model);
  const ruled = rulesIn(model.scenario, declaredRules(model)).flatMap(({ names }) => names);
  const marked = new Set([...listed, ...ruled]);
  return [...new Set(listed)].filter((name) => !name.startsWith('!') && !marked.has(`!${name}`));
}

/** What validation does in the model's scenario, in order. It is never kept, because rules may read attributes. */
export function stepsOf(model: Model): Step[] {
  const active = new Set(model.activeAttributes());
  return rulesIn(model.scenario, declaredRules(model)).flatMap(({ names, type, options, where }) => {
    const validator = createValidator(model, type, options, where);
    const attributes = [...new Set(names.map(unmarked))].filter((attribute) => active.has(attribute));
    return attributes.map((attribute) => ({ attribute, validator }));
  });
}
