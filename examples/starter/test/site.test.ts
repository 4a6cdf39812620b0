import assert from 'node:assert/strict';
import { test } from 'node:test';
import { renderWidget, testApp } from 'mullion/testing';
import config from '../mullion.config.js';

const site = { ...config, basePath: new URL('..', import.meta.url) };

await test('a visitor is greeted by name', async (t) => {
  const visitor = await testApp(site);
  t.after(() => visitor.close());
  const home = await visitor.get('/');
  const form = await home.click('Say hello');

  assert.match((await form.submit({ 'HelloForm[name]': '' })).text, /Name is required/);
  assert.match((await form.submit({ 'HelloForm[name]': 'Ada' })).text, /Hello, Ada!/);
});

await test('a card shows its title as text', async () => {
  assert.match(await renderWidget('Card', { title: 'Salt & pepper' }, site), /<h2>Salt &amp; pepper<\/h2>/);
});
