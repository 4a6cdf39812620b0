import { checkKeys, configure, isClass, readDefinition, type Constructor } from '../../../core/configure.js';
import { andThen } from '../../../core/maybe-promise.js';
import { nearest, suggest } from '../../../core/suggest.js';
import type { Controller } from '../controller.js';
import { errors } from '../errors.js';
import { pageCache } from './page-cache.js';
import { ajaxOnly, postOnly, VerbFilter } from './request-filters.js';
import { Filter, type FilterDefinition, type FilterFunction, type FilterScope, type Link } from './filter.js';

const BUILT_IN = new Map(Object.entries({ postOnly, ajaxOnly, pageCache }));
const SPELLING = /^(\w+)\s*(?:([+-])(.*))?$/s;

interface ScopedLink extends FilterScope {
  link: Link;
  /** Actions that the filter's own settings name. */
  mentions?: string[];
}

/** Reads a controller's `filters()`, and gives the function that picks the filters of each action. */
export function planFilters(probe: Controller, methods: string[], actions: string[]): (action: string) => Link[] {
  const { name } = probe.constructor;
  const filters = probe.filters().map((definition) => read(definition, name, methods));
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
      .map(({ link }) => link);
}

function read(definition: FilterDefinition, controller: string, methods: string[]): ScopedLink {
  if (typeof definition === 'string') {
    const [, filter, sign, list = ''] = SPELLING.exec(definition.trim()) ?? [];
    const ids = list.split(/[\s,]+/).filter(Boolean);
    if (filter === undefined || (sign !== undefined && ids.length === 0)) {
      throw errors.MULLION_BAD_FILTER(controller, `"${definition}" is not spelt like "postOnly + edit, create".`);
    }
    return read({ filter, [sign === '+' ? 'only' : 'except']: ids }, controller, methods);
  }
  if (typeof definition === 'function' && !isClass(definition)) return { link: functionLink(definition) };
  const option = `${controller}.filters()`;
  if (typeof definition === 'object' && 'filter' in definition && !('class' in definition)) {
    checkKeys(definition, ['filter', 'only', 'except'], `${option}.`);
    const { filter, only, except } = definition;
    return {
      only,
      except,
      link: functionLink(typeof filter === 'string' ? named(filter, controller, methods) : filter),
    };
  }
  const [type, { only, except, ...values }] = readDefinition(definition as Constructor<Filter>, option, Filter);
  const create = (): Filter => configure(new type(), values, `${type.name}.`);
  const probe = create();
  const mentions = probe instanceof VerbFilter ? Object.keys(probe.actions).filter((id) => id !== '*') : [];
  return { ...({ only, except } as FilterScope), mentions, link: classLink(create) };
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
  const hint = suggest(name, [...own, ...BUILT_IN.keys()]);
  throw errors.MULLION_BAD_FILTER(controller, `there is no filter "${name}", and no method ${method}.${hint}`);
}

function functionLink(filter: FilterFunction): Link {
  return (chain) => andThen(filter(chain), (answer) => chain.settle(answer));
}

function classLink(create: () => Filter): Link {
  return (chain) => {
    const filter = create();
    return andThen(filter.preFilter?.(chain), (answer) => {
      if (answer !== undefined && answer !== true) return chain.settle(answer);
      return andThen(chain.run(), () => andThen(filter.postFilter?.(chain), () => undefined));
    });
  };
}
