import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Security } from '../../../src/services/security/security.js';
import { failure } from '../../support/site.js';

const under = (...secrets: string[]) => new Security(() => secrets);
const security = under('one');

it('verifies a password however its letters were composed, and no other', async () => {
  const [hash, again] = await Promise.all([security.hashPassword('caf\u00e9'), security.hashPassword('caf\u00e9')]);
  expect(hash).not.toBe(again);
  expect(hash.length).toBeLessThanOrEqual(100);
  const guesses = ['cafe\u0301', 'cafe', ['caf\u00e9'], undefined].map((guess) => security.verifyPassword(guess, hash));
  expect(await Promise.all([...guesses, security.verifyPassword('', undefined)])).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});

it.each(['hunter2', `$scrypt$ln=40,r=8,p=1$${'a'.repeat(22)}$${'a'.repeat(43)}`])(
  'refuses the hash %s without repeating it',
  async (hash) => {
    const { code, message } = await failure(() => security.verifyPassword('hunter2', hash));
    expect([code, message.includes(hash)]).toEqual(['MULLION_UNREADABLE_DATA', false]);
  },
);

it.each([
  ['sign', 'unsign'],
  ['encrypt', 'decrypt'],
] as const)('%s is undone by %s only for the same text, purpose and secret', (seal, open) => {
  const property = fc.property(fc.string({ unit: 'grapheme' }), fc.nat(), (text, position) => {
    const sealed = security[seal](text, 'reset');
    const at = position % sealed.length;
    const changed = sealed.slice(0, at) + String.fromCharCode(sealed.charCodeAt(at) ^ 1) + sealed.slice(at + 1);
    expect([security[open](sealed, 'reset'), under('two', 'one')[open](sealed, 'reset')]).toEqual([text, text]);
    for (const bad of [changed, sealed.slice(0, at), `${sealed}=`, [sealed], null])
      expect(security[open](bad, 'reset')).toBeUndefined();
    expect([security[open](sealed, 'invite'), under('two')[open](sealed, 'reset')]).toEqual([undefined, undefined]);
  });
  fc.assert(property, { seed: 8, numRuns: 100 });
  expect(security[open](under('two', 'one')[seal]('text'))).toBeUndefined();
});

it('makes tokens, and compares them, without needing the secret', () => {
  const keyless = new Security(() => expect.unreachable());
  const token = keyless.randomToken();
  expect([token, keyless.randomToken(3)]).toEqual([
    expect.stringMatching(/^[\w-]{43}$/),
    expect.stringMatching(/^[\w-]{4}$/),
  ]);
  expect([
    keyless.equals(token, token),
    keyless.equals(token, keyless.randomToken()),
    keyless.equals(undefined, undefined),
  ]).toEqual([true, false, false]);
  expect(() => keyless.randomToken(0)).toThrow('from 1 to 1024');
});
