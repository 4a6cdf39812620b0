import { trialSite } from './site.js';
import { expect, test } from 'vitest';
import { builtInDirectives } from '../../src/renderer/built-in-directives.js';
import { faultsOf } from './trial.js';

const body = () => 'Body';
const view = ['//note', { note: 'Text' }];
const card = ['Card', { note: 'Text' }];
let keys = 0;

/** Every directive: a template in which `…` stands for the arguments, and all the arguments that it takes. */
const DIRECTIVES: Record<string, [template: string, args: unknown[] | (() => unknown[])]> = {
  include: ['<% include(…) %>', view],
  includeAsync: ['<%= await includeAsync(…) %>', view],
  'this.renderPartial': ['<% this.renderPartial(…) %>', view],
  capture: ['<%= capture(…) %>', [body]],
  captureAsync: ['<%= await captureAsync(…) %>', [body]],
  output: ['<% output(…) %>', ['Text']],
  fragment: ['<% fragment(…) %>', ['part', body]],
  defer: ['<% defer(…) %>', [{ fallback: 'Wait' }, body]],
  boundary: ['<% boundary(…) %>', [{ fallback: 'Sorry' }, body]],
  layout: ['<% layout(…) %>Text', ['//frame', { note: 'Text' }]],
  block: [`<% layout('//frame'); block(…) %>`, ['side', body]],
  blockAsync: [`<% layout('//frame'); await blockAsync(…) %>`, ['side', body]],
  appendBlock: [`<% layout('//frame'); appendBlock(…) %>`, ['side', body, { key: 'once' }]],
  prependBlock: [`<% layout('//frame'); prependBlock(…) %>`, ['side', body, { key: 'once' }]],
  parentBlock: [`<% layout('//frame'); block('side', () => { %><%= parentBlock(…) %><% }) %>`, []],
  widget: ['<% widget(…) %>', [...card, body]],
  'this.widget': ['<% this.widget(…) %>', [...card, body]],
  beginWidget: ['<% beginWidget(…) %>Body<% endWidget() %>', card],
  'this.beginWidget': ['<% this.beginWidget(…) %>Body<% endWidget() %>', card],
  endWidget: [`<% beginWidget('Card') %>Body<% endWidget(…) %>`, ['Card']],
  'this.endWidget': [`<% beginWidget('Card') %>Body<% this.endWidget(…) %>`, ['Card']],
  slot: [`<% beginWidget('Card'); slot(…); endWidget() %>`, ['footer', { note: 'Text' }, body]],
  cache: ['<% cache(…) %>', () => [`key ${keys++}`, { ttl: 60, tags: ['posts'], vary: ['note'] }, body]],
  dynamic: [`<% cache(String(Math.random()), () => { %><% dynamic(…) %><% }) %>`, card],
};

const FILES = {
  'views/note.eta': 'Note',
  'views/frame.eta': `[<%= $content %><%= block('side', () => { %>Side<% }) %>]`,
  'widgets/Card.eta': '<p id="<%= this.id %>"><%= $content %><%= this.slots.footer %></p>',
};

test.each(Object.keys(DIRECTIVES))('%s explains each wrong argument', async (name) => {
  const [template, given] = DIRECTIVES[name]!;
  const args = typeof given === 'function' ? given : () => given;
  // The compiler counts the arguments, so each number of them has a template of its own.
  const written = [...args(), 'one more', 'end'].map((_, index) => `args[${index}]`);
  const views = written.map((_, count) => [
    `views/call${count}.eta`,
    template.replace('…', written.slice(0, count).join()),
  ]);
  const { answer } = await trialSite({ ...FILES, ...Object.fromEntries(views) });
  const run = (args: unknown[]) => answer((controller) => controller.render(`//call${args.length}`, { args }));
  expect(await faultsOf({ args, run, free: ['note'] })).toEqual([]);
});

test('the table has a row for every directive', () => {
  const unused = () => undefined as never;
  expect(Object.keys(DIRECTIVES).sort()).toEqual(Object.keys(builtInDirectives(unused, unused, {})).sort());
});
