import { expect, it } from 'vitest';
import { TemplateError } from '../../src/view.js';
import { render, renderError } from '../support/views.js';
import recorded from './templates.cases.json' with { type: 'json' };

const cases = recorded.cases as any[];
const quiet = { onWarning() {} };

it.each(cases.filter((each) => !each.error))('$name', async ({ template, data, files, expect: expected }) => {
  expect(await render(template, data, files, quiet)).toBe(expected);
  expect(await render(template, data, files, { ...quiet, debug: true })).toBe(expected);
});

it.each(cases.filter((each) => each.error))('$name', async ({ template, data, files, error: expected }) => {
  const error = await renderError(template, data, files);
  expect(error).toBeInstanceOf(TemplateError);
  expect(error.line).toBe(expected.line ?? 1);
  // The message quotes the source line, so the words are looked for in the explanation alone.
  for (const word of expected.mentions) expect(error.cause.message).toContain(word);
});
