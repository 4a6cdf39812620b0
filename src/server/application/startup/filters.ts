import { checkKeys, configure, isClass, readDefinition, type Constructor } from '../../../core/configure.js';
import { andThen } from '../../../core/maybe-promise.js';
import { nearest, suggest } from '../../../core/suggest.js';
import type { Controller } from '../controller.js';
import { errors } from '../errors.js';
import { AccessControl } from '../filters/access-control.js';
import { pageCache } from '../filters/page-cache.js';
import { ajaxOnly, allowPost, postOnly, VerbFilter } from '../filters/request-filters.js';
import {
  Filter,
  type FilterDefinition,
  type FilterFunction,
  type FilterScope,
  type FilterStep,
} from '../filters/filter.js';

const BUILT_IN = new Map(Object.entries({ postOnly, ajaxOnly, pageCache }));
const SPELLING = /^(\w+)\s*(?:([+-])(.*))?$/s;

interface ScopedStep extends FilterScope {
  step: FilterStep;
  /** Actions that the filter's own settings name. */
  mentions?: string[];
  isAccessControl?: boolean;
}

/** Reads a controller's `filters()`, and gives the function that picks the filters of each action. */
export function planFilters(probe: Controller, methods: string[], actions: string[]): (action: string) => FilterStep[] {
  const { name } = probe.constructor;
  const filters = probe.filters().map((definition) => read(definition, probe, methods));
  if (
    probe.accessRules !== undefined &&
    !filters.some(({ isAccessControl }) => isAccessControl) &&
    !methods.includes('filterAccessControl')
  ) {
    throw errors.MULLION_BAD_FILTER(name, `'accessControl' is not listed, so accessRules() guards nothing.`);
  }
  if (filters.some(({ only }) => only?.length === 0)) {
    throw errors.MULLION_BAD_FILTER(name, 'an empty "only" covers no action. Leave it out to cover them all.');
  }
  for (const { only = [], except = [], mentions = [] } of filters) {
    if (!Array.isArray(only) || !Array.isArray(except)) {
      throw errors.MULLION_BAD_FILTER(name, '"only" and "except" must be lists of action ids.');
    }
    for (const id of [...only, ...except, ...mentions].filter((id) => !actions.includes(id))) {
      // A slip leaves an action unguarded. But a base class may well name actions that only some of its heirs have.
      const problem = `there is no action "${id}".`;
      if (nearest(id, actions) !== undefined) throw errors.MULLION_BAD_FILTER(name, problem + suggest(id, actions));
      probe.app.log.warn(`In ${name}.filters(): ${problem}`);
    }
  }
  return (action) =>
    filters
      .filter(({ only, except }) => (only?.includes(action) ?? true) && !except?.includes(action))
      .map(({ step }) => step);
}

function read(definition: FilterDefinition, owner: Controller, methods: string[]): ScopedStep {
  const controller = owner.constructor.name;
  if (typeof definition === 'string') {
    const [, filter, sign, list = ''] = SPELLING.exec(definition.trim()) ?? [];
    const ids = list.split(/[\s,]+/).filter(Boolean);
    if (filter === undefined || (sign !== undefined && ids.length === 0)) {
      throw errors.MULLION_BAD_FILTER(controller, `"${definition}" is not spelt like "postOnly + edit, create".`);
    }
    return read({ filter, [sign === '+' ? 'only' : 'except']: ids }, owner, methods);
  }
  if (typeof definition === 'function' && !isClass(definition)) return { step: functionStep(definition) };
  const option = `${controller}.filters()`;
  if (typeof definition === 'object' && 'filter' in definition && !('class' in definition)) {
    checkKeys(definition, ['filter', 'only', 'except'], `${option}.`);
    const { filter, only, except } = definition;
    if (filter === 'accessControl' && !methods.includes('filterAccessControl')) {
      const rules = owner.accessRules?.();
      if (rules !== undefined) return read({ class: AccessControl, rules, only, except }, owner, methods);
      throw errors.MULLION_BAD_FILTER(controller, `'accessControl' needs a method accessRules().`);
    }
    const run = typeof filter === 'string' ? named(filter, controller, methods) : filter;
    return { only, except, step: Object.assign(functionStep(run), run === postOnly && { allowMethod: allowPost }) };
  }
  const [type, { only, except, ...values }] = readDefinition(definition as Constructor<Filter>, option, Filter);
  const create = (): Filter => configure(new type(), values, `${type.name}.`);
  const probe = create();
  if (probe.preFilter === undefined && probe.postFilter === undefined) {
    throw errors.MULLION_BAD_FILTER(
      controller,
      `${type.name} has no method preFilter or postFilter, so it does nothing.`,
    );
  }
  const scoped: ScopedStep = { ...({ only, except } as FilterScope), step: classStep(create) };
  if (probe instanceof VerbFilter) {
    scoped.mentions = Object.keys(probe.actions).filter((id) => id !== '*');
    scoped.step.allowMethod = (asking) => probe.allowMethod(asking);
  } else if (probe instanceof AccessControl) {
    scoped.mentions = probe.check(owner.app.rbac, controller);
    scoped.isAccessControl = true;
  }
  return scoped;
}

function named(name: string, controller: string, methods: string[]): FilterFunction {
  const method = `filter${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  if (methods.includes(method))
    return (chain) => (Reflect.get(chain.controller, method) as FilterFunction).call(chain.controller, chain);
  const builtIn = BUILT_IN.get(name);
  if (builtIn !== undefined) return builtIn;
  const own = methods
    .filter((other) => /^filter[A-Z]/.test(other))
    .map((other) => other.charAt(6).toLowerCase() + other.slice(7));
  const hint = suggest(name, [...own, ...BUILT_IN.keys(), 'accessControl']);
  throw errors.MULLION_BAD_FILTER(controller, `there is no filter "${name}", and no method ${method}.${hint}`);
}

function functionStep(filter: FilterFunction): FilterStep {
  return (chain) => andThen(filter(chain), (answer) => chain.settle(answer));
}

function classStep(create: () => Filter): FilterStep {
  return (chain) => {
    const filter = create();
    return andThen(filter.preFilter?.(chain), (answer) => {
      if (answer !== undefined && answer !== true) return chain.settle(answer);
      return andThen(chain.run(), () => andThen(filter.postFilter?.(chain), () => undefined));
    });
  };
}
