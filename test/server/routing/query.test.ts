import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BadRequestHttpException } from '../../../src/server/http/exceptions.js';
import { buildQuery, nestFields, parseQuery } from '../../../src/server/routing/query.js';
import { failure } from '../../support/site.js';

describe('parseQuery', () => {
  test.each([
    ['', {}],
    ['&&a=1&&=2&', { a: '1' }],
    ['a=b=c&d', { a: 'b=c', d: '' }],
    ['a+b=c+d%2B%C3%A9', { 'a b': 'c d+é' }],
    ['a=1&a=2', { a: '2' }],
    ['a[x]=1&a[x]=2', { a: { x: '2' } }],
    ['a[x]=1&a=2', { a: '2' }],
    ['tags=&tags[]=a&tags[]=b', { tags: ['a', 'b'] }],
    ['tags=&tags[]=a&tags=&tags[]=b&tags=', { tags: ['a', 'b'] }],
    ['tags=&tags[]=a&tags=none', { tags: 'none' }],
    ['a%5B%5D=1&a%5b%5d=2', { a: ['1', '2'] }],
    ['a[1]=y&a[0]=x', { a: ['x', 'y'] }],
    ['a[3][n]=x&a[7][n]=y', { a: { 3: { n: 'x' }, 7: { n: 'y' } } }],
    ['a[5]=x&a[]=y', { a: { 5: 'x', 6: 'y' } }],
    ['a[][n]=x&a[][n]=y', { a: [{ n: 'x' }, { n: 'y' }] }],
    ['a[0]=x&a[k]=y', { a: { 0: 'x', k: 'y' } }],
    ['a[00]=x&a[-1]=y', { a: { '00': 'x', '-1': 'y' } }],
    ['a[4294967294]=x&a[99999999999999999999]=y', { a: { 4294967294: 'x', '99999999999999999999': 'y' } }],
    ['a[=1&[b]=2&c[d]e=3&f[g]h]=4', { 'a[': '1', '[b]': '2', 'c[d]e': '3', 'f[g]h]': '4' }],
    ['0=a&1=b&c[]=d', { 0: 'a', 1: 'b', c: ['d'] }],
    ['a[length]=9&valueOf=1', { a: { length: '9' }, valueOf: '1' }],
  ])('reads %j', (text, fields) => {
    expect(parseQuery(text)).toStrictEqual(fields);
  });

  test.each(['__proto__=1', '__proto__[x]=1', 'a[__proto__][x]=1', '%5F_proto__[x]=1'])('ignores %s', (text) => {
    expect(parseQuery(`${text}&b=2`)).toStrictEqual({ b: '2' });
    expect({}).not.toHaveProperty('x');
  });

  test('keeps constructor[prototype] as data', () => {
    expect(JSON.stringify(parseQuery('constructor[prototype][x]=1'))).toBe('{"constructor":{"prototype":{"x":"1"}}}');
    expect({}).not.toHaveProperty('x');
  });

  test.each(['a=%', 'a=%zz', 'a=%E9', '%C3=1', 'a=%ED%BF%BF'])('refuses %s', (text) => {
    expect(() => parseQuery(text)).toThrow(BadRequestHttpException);
  });

  test.each([1, 3])('keeps 1,500 rows whole, with indexes %i apart', (step) => {
    const indexes = Array.from({ length: 1500 }, (_, row) => row * step);
    const { Item }: any = parseQuery(indexes.map((i) => `Item[${i}][name]=n${i}&Item[${i}][qty]=2`).join('&'));
    expect(Object.entries(Item)).toEqual(indexes.map((i) => [String(i), { name: `n${i}`, qty: '2' }]));
  });

  test('reserves no room for the indexes that are missing', () => {
    const text = Array.from({ length: 20_000 }, (_, i) => `a${i}[1000]=1`).join('&');
    const before = process.memoryUsage().heapUsed;
    const fields = parseQuery(text);
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(60e6);
    expect(fields.a19999).toEqual({ 1000: '1' });
  });

  test('takes fields and depth up to the limits, and refuses one more', () => {
    expect(parseQuery('a[]=1&'.repeat(20_000)).a).toHaveLength(20_000);
    expect(() => parseQuery('a=1&'.repeat(20_001))).toThrow('more than 20000 fields');
    expect(parseQuery(`a${'[b]'.repeat(10)}=1`)).toHaveProperty(`a${'.b'.repeat(10)}`, '1');
    expect(() => parseQuery(`a${'[b]'.repeat(11)}=1`)).toThrow('more than 10 levels');
    expect(() => parseQuery('a=1&b=2', { fields: 1, depth: 1 })).toThrow(BadRequestHttpException);
    expect(() => parseQuery('a[b][c]=1', { fields: 1, depth: 1 })).toThrow(BadRequestHttpException);
  });
});

test('nestFields leaves values as they are, and has the same limits', () => {
  const [first, second] = [{ filename: 'a' }, new Map()];
  const pairs: [string, unknown][] = [
    ['Post[files][]', first],
    ['Post[files][]', second],
  ];
  const { Post }: any = nestFields(pairs);
  expect(Post.files[0]).toBe(first);
  expect(Post.files[1]).toBe(second);
  expect(() => nestFields(pairs, { fields: 1, depth: 5 })).toThrow(BadRequestHttpException);
});

describe('buildQuery', () => {
  test('spells each kind of value', () => {
    const params = {
      d: new Date(0),
      n: 5n,
      u: new URL('http://a.test/'),
      gap: [null, 'x'],
      s: '\uD800',
      no: undefined,
    };
    expect(buildQuery(params)).toBe(
      'd=1970-01-01T00%3A00%3A00.000Z&n=5&u=http%3A%2F%2Fa.test%2F&gap%5B1%5D=x&s=%EF%BF%BD',
    );
  });

  const cycle: any = {};
  cycle.again = cycle;
  test.each([
    ['a promise', Promise.resolve(1)],
    ['a function', () => 1],
    ['an invalid date', new Date(NaN)],
    ['an instance of Set', new Set([1])],
    ['nested inside itself', cycle],
  ])('names a value that is %s', async (words, id) => {
    expect(await failure(() => buildQuery({ id }))).toMatchObject({
      code: 'MULLION_BAD_URL_PARAM',
      message: expect.stringContaining(`"id" is ${words}`),
    });
  });

  test('makes what parseQuery reads back', () => {
    const text = fc.string({ unit: 'binary', maxLength: 6 });
    const key = fc.stringMatching(/^[a-z][a-z .&=%+é]{0,4}$/);
    const { fields } = fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, text, fc.array(tie('value'), { minLength: 1, maxLength: 3 }), tie('fields')),
      fields: fc.dictionary(key, tie('value'), { minKeys: 1, maxKeys: 3 }),
    }));
    fc.assert(
      fc.property(fields, (params) => void expect(parseQuery(buildQuery(params))).toEqual(params)),
      { seed: 1, numRuns: 300 },
    );
  });
});
