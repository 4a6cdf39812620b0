import { renderWidget, testApp } from 'mullion/testing';
import { expect, onTestFinished, test } from 'vitest';
import config from '../mullion.config.js';

const site = { ...config, basePath: new URL('..', import.meta.url) };

test('a visitor is greeted by name', async () => {
  const visitor = await testApp(site);
  onTestFinished(() => visitor.close());
  const home = await visitor.get('/');
  const form = await home.click('Say hello');

  expect((await form.submit({ 'HelloForm[name]': '' })).text).toContain('Name is required.</');
  expect((await form.submit({ 'HelloForm[name]': 'Ada' })).text).toContain('Hello, Ada!');
});

test('a card shows its title as text', async () => {
  expect(await renderWidget('Card', { title: 'Salt & pepper' }, site)).toContain('<h2>Salt &amp; pepper</h2>');
});
