import { checkKeys } from '../../../core/configure.js';
import { errors } from '../../../core/errors.js';
import type { Rbac } from '../../../services/user/rbac.js';
import type { User } from '../../../services/user/user.js';
import type { Response } from '../../http/response.js';
import { Filter, type FilterChain } from './filter.js';

/** A rule applies where all of its conditions hold. A list holds if any of its items does. */
export interface AccessRule {
  allow: boolean;
  actions?: readonly string[];
  /** Ids, `'?'` for a guest, `'@'` for anyone who is logged in, or `'*'` for all. */
  users?: readonly (string | number)[];
  /** Roles and permissions, as `user.can` takes them, or `'?'` and `'@'`. */
  roles?: readonly string[];
  /** GET brings HEAD with it. */
  verbs?: readonly string[];
  /** What the RBAC rules get, such as the post that is to be edited. It may be async. */
  params?: (chain: FilterChain) => object | Promise<object>;
  /** Any other condition. It may be async. */
  when?: (chain: FilterChain) => unknown;
}

const LISTS = ['actions', 'users', 'roles', 'verbs'] as const;
const SIGNS = new Map<unknown, (user: User) => boolean>([
  ['?', (user) => user.isGuest],
  ['@', (user) => !user.isGuest],
  ['*', () => true],
]);
const VERBS = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|QUERY)$/i;

/** The first rule that applies decides, and with none the answer is no. A guest is sent to log in; others get 403. */
export class AccessControl extends Filter {
  rules: readonly AccessRule[] = [];

  override async preFilter(chain: FilterChain): Promise<true | Response> {
    const user = await chain.controller.user.load();
    for (const rule of this.rules) {
      if (!(await applies(rule, chain, user))) continue;
      if (rule.allow) return true;
      break;
    }
    return chain.denyAccess();
  }

  /** @internal Refuses rules that would not do what they seem to, and gives the actions that they name. */
  check(rbac: Rbac, controller: string): string[] {
    return this.rules.flatMap((rule, index) => {
      const option = `${controller}'s access rules[${index}].`;
      const expect = (holds: boolean, key: string, expected: string): void => {
        if (!holds) throw errors.MULLION_BAD_OPTION(option + key, `must be ${expected}.`);
      };
      expect(typeof rule?.allow === 'boolean', 'allow', 'true or false');
      checkKeys(rule, ['allow', 'params', 'when', ...LISTS], option);
      // An undefined list, such as a setting that is missing, would be no condition at all.
      for (const key of LISTS) expect(!(key in rule) || Array.isArray(rule[key]), key, 'a list');
      for (const key of ['params', 'when'] as const)
        expect(!(key in rule) || typeof rule[key] === 'function', key, 'a function');
      expect(rule.actions?.length !== 0, 'actions', 'left out, rather than empty, to cover every action');
      expect(rule.verbs?.every((verb) => VERBS.test(verb)) ?? true, 'verbs', 'a list of HTTP methods');
      for (const role of rule.roles ?? []) if (!SIGNS.has(role)) rbac.expect(role);
      return rule.actions ?? [];
    });
  }
}

async function applies(rule: AccessRule, chain: FilterChain, user: User): Promise<boolean> {
  const { actions, users, roles, verbs, when } = rule;
  const { method, native } = chain.request;
  // `_method` must be no way round a rule that refuses POST.
  const methods = [method === 'HEAD' && 'GET', method, !rule.allow && native.method];
  const isUser = (id: string | number): boolean =>
    SIGNS.get(id)?.(user) ?? (!user.isGuest && String(id) === String(user.id));
  if (actions?.includes(chain.action) === false || users?.some(isUser) === false) return false;
  if (verbs?.some((verb) => methods.includes(verb.toUpperCase())) === false) return false;
  if (roles !== undefined) {
    const params = user.isGuest ? undefined : await rule.params?.(chain);
    if (!roles.some((role) => SIGNS.get(role)?.(user) ?? user.can(role, params))) return false;
  }
  return when === undefined || Boolean(await when(chain));
}
