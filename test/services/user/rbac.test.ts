import { expect, it } from 'vitest';
import { Rbac } from '../../../src/services/user/rbac.js';

const rbac = new Rbac({
  roles: {
    reader: ['read'],
    author: ['reader', 'editOwn'],
    admin: { includes: ['author', 'edit'], rule: ({ id }) => id !== 'suspended' },
  },
  permissions: { read: [], edit: [], editOwn: { includes: ['edit'], rule: ({ id }, { authorId }) => id === authorId } },
  defaultRoles: ['reader'],
});

it.each([
  [undefined, 'read', {}, false],
  [{ id: 1 }, 'read', {}, true],
  [{ id: 1, roles: ['retired'] }, 'edit', { authorId: 1 }, false],
  [{ id: 1, roles: ['edit'] }, 'edit', {}, true],
  [{ id: 1, roles: ['author'] }, 'edit', { authorId: 1 }, true],
  [{ id: 1, roles: ['author'] }, 'edit', { authorId: 2 }, false],
  [{ id: 1, roles: ['author'] }, 'admin', {}, false],
  [{ id: 1, roles: ['admin'] }, 'author', {}, true],
  [{ id: 1, roles: ['admin'] }, 'edit', { authorId: 2 }, true],
  [{ id: 'suspended', roles: ['admin'] }, 'edit', {}, false],
  [{ id: 1, roles: 'not-admin' }, 'admin', {}, false],
])('%j can %s with %j: %s', (identity: any, name, params, expected) => {
  expect(rbac.can(identity, name, params)).toBe(expected);
});

it('refuses a misspelt name, even for a guest', () => {
  expect(() => rbac.can(undefined, 'edti')).toThrow('Did you mean "edit"');
});

it('goes by the roles alone when none is defined', () => {
  expect(['admin', 'author'].map((role) => new Rbac().can({ id: 1, roles: ['admin'] }, role))).toEqual([true, false]);
});

it('never takes a promise for a yes', () => {
  const eager = new Rbac({ roles: { admin: { rule: (async () => false) as any } } });
  expect(() => eager.can({ id: 1, roles: ['admin'] }, 'admin')).toThrow('must answer at once');
});

it.each([
  [{ roles: { a: ['b'], b: ['a'] } }, 'a > b > a'],
  [{ roles: { author: ['raed'] }, permissions: ['read'] }, 'Did you mean "read"'],
  [{ roles: ['admin'], permissions: { edit: ['admin'] } }, 'cannot include a role'],
  [{ roles: ['edit'], permissions: ['edit'] }, 'defined twice'],
  [{ roles: { admin: { rules: [] } } }, 'Did you mean "rule"'],
  [{ roles: { admin: 'edit' } }, 'must be a list'],
  [{ defaultRoles: ['reader'] }, 'no role or permission'],
])('refuses %j', (options: any, message) => {
  expect(() => new Rbac(options)).toThrow(message);
});
