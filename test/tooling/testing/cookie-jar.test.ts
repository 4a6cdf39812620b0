import { expect, it, onTestFinished, vi } from 'vitest';
import { CookieJar } from '../../../src/tooling/testing/cookie-jar.js';

const at = (path: string) => new URL(path, 'http://localhost');
function jarWith(lines: string[], from = '/') {
  const jar = new CookieJar();
  for (const line of lines) jar.store(line, at(from));
  return jar;
}

it.each([
  ['a=1; Secure; HttpOnly; SameSite=Strict', '/', '/', 'a=1'],
  ['a=1; Domain=example.test', '/', '/', 'a=1'],
  ['__Host-a=1; Secure; Path=/', 'https://example.test/', '/', '__Host-a=1'],
  ['a=1', '/shop/basket', '/shop', 'a=1'],
  ['a=1', '/shop/basket', '/shopping', ''],
  ['a=1; Path=/caf%C3%A9', '/', '/café/menu', 'a=1'],
  ['a=1', '/café/menu', '/café/bill', 'a=1'],
  ['a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT', '/', '/', ''],
  ['a=1; Max-Age=-1', '/', '/', ''],
  ['a=1; Max-Age=99999999999999999999', '/', '/', 'a=1'],
  ['a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT', '/', '/', 'a=1'],
])('given %j at %s, sends to %s %j', (line, from, to, header) => {
  expect(jarWith([line], from).headerFor(at(to))).toBe(header);
});

it('sends the longest path first, and lists decoded values from every path', () => {
  const jar = jarWith(['a=top; Path=/', 'a=deep; Path=/shop', 'b=x%20y; Path=/other']);
  expect([jar.headerFor(at('/shop')), jar.values]).toEqual(['a=deep; a=top', { a: 'top', b: 'x y' }]);
});

it('counts Max-Age from when the cookie came, however often it is used', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const jar = jarWith(['a=1; Max-Age=60']);
  const later = () => (vi.advanceTimersByTime(40_000), jar.headerFor(at('/')));
  expect([later(), later(), jar.values]).toEqual(['a=1', '', {}]);
});
