import { checkKeys } from '../../core/configure.js';
import { errors as coreErrors } from '../../core/errors.js';
import { isThenable } from '../../core/maybe-promise.js';
import { suggest } from '../../core/suggest.js';
import { errors } from '../errors.js';
import type { Identity } from './identity.js';

/** A role or a permission. A list stands for `{ includes }`. */
export type RbacItem =
  | readonly string[]
  | {
      /** The roles and permissions that come with it. */
      includes?: readonly string[];
      /** It counts only where this returns true. `params` is what `can` was given. */
      // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Each rule knows what it is passed.
      rule?: (identity: Identity, params: any) => boolean;
    };

export interface RbacOptions {
  roles?: Record<string, RbacItem>;
  /** A list will do if none has a rule or includes another. */
  permissions?: Record<string, RbacItem> | readonly string[];
  /** What every user who is logged in has. */
  defaultRoles?: readonly string[];
}

interface Item extends Exclude<RbacItem, readonly string[]> {
  isRole: boolean;
  includedBy: string[];
}

/** Who may do what. Roles and permissions are in the configuration, and who has which is on each identity. */
export class Rbac {
  readonly #items = new Map<string, Item>();
  readonly #defaultRoles: readonly string[];

  /** @internal */
  constructor(options: RbacOptions = {}) {
    checkKeys(options, ['roles', 'permissions', 'defaultRoles'], 'rbac.');
    const { roles = {}, permissions = {}, defaultRoles = [] } = options;
    this.#define(roles, 'roles');
    this.#define(permissions, 'permissions');
    for (const [name, item] of this.#items) this.#link(name, item);
    const checked = new Set<string>();
    for (const name of this.#items.keys()) this.#refuseCycle(name, [], checked);
    for (const name of (this.#defaultRoles = defaultRoles)) this.#find(name, 'rbac.defaultRoles');
  }

  /** Whether a user has a role or a permission, directly or through others whose rules all agree. A guest has none. */
  can(identity: Identity | null | undefined, name: string, params: object = {}): boolean {
    this.expect(name);
    if (identity == null) return false;
    // A text would match on any part of it.
    const given = [identity.roles ?? [], this.#defaultRoles].flat();
    const reached = new Set([name]);
    for (const next of reached) {
      const item = this.#items.get(next);
      if (item?.rule !== undefined && !agrees(next, item.rule(identity, params))) continue;
      if (given.includes(next)) return true;
      for (const holder of item?.includedBy ?? []) reached.add(holder);
    }
    return false;
  }

  /** @internal Refuses a name that is not defined. A site that defines none has only the roles on its identities. */
  expect(name: string): void {
    if (this.#items.size === 0 || this.#items.has(name)) return;
    throw errors.MULLION_UNKNOWN_PERMISSION(name, suggest(String(name), this.#items.keys()));
  }

  #define(items: NonNullable<RbacOptions['permissions']>, kind: 'roles' | 'permissions'): void {
    for (const [name, given] of isList(items) ? items.map((name) => [name, []] as const) : Object.entries(items)) {
      const option = `rbac.${kind}.${name}`;
      const item = isList(given) ? { includes: given } : given;
      const isSound = typeof item === 'object' && item !== null && isList(item.includes ?? []);
      if (!isSound) throw coreErrors.MULLION_BAD_OPTION(option, 'must be a list of names, or { includes, rule }.');
      if (this.#items.has(name)) throw coreErrors.MULLION_BAD_OPTION(option, 'is defined twice.');
      checkKeys(item, ['includes', 'rule'], `${option}.`);
      this.#items.set(name, { ...item, isRole: kind === 'roles', includedBy: [] });
    }
  }

  #link(name: string, { isRole, includes = [] }: Item): void {
    const option = `rbac.${isRole ? 'roles' : 'permissions'}.${name}`;
    for (const included of includes.map((other) => this.#find(other, option))) {
      if (included.isRole && !isRole) throw coreErrors.MULLION_BAD_OPTION(option, 'cannot include a role.');
      included.includedBy.push(name);
    }
  }

  #find(name: string, option: string): Item {
    const item = this.#items.get(name);
    if (item !== undefined) return item;
    const hint = suggest(name, this.#items.keys());
    throw coreErrors.MULLION_BAD_OPTION(option, `names "${name}", which is no role or permission.${hint}`);
  }

  #refuseCycle(name: string, trail: string[], checked: Set<string>): void {
    if (checked.has(name)) return;
    const path = [...trail, name];
    if (trail.includes(name)) throw coreErrors.MULLION_BAD_OPTION('rbac', `goes in a circle: ${path.join(' > ')}.`);
    for (const included of this.#items.get(name)?.includes ?? []) this.#refuseCycle(included, path, checked);
    checked.add(name);
  }
}

function isList(value: unknown): value is readonly string[] {
  return Array.isArray(value);
}

function agrees(name: string, answer: unknown): boolean {
  if (isThenable(answer)) throw errors.MULLION_ASYNC_RULE(name);
  return Boolean(answer);
}
