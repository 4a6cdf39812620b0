import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { ejsSite } from './beside-ejs.js';

const text = `<img onerror="x"> O'Neil \\ &`;
const entities = '&lt;img onerror=&#34;x&#34;&gt; O&#39;Neil \\ &amp;';

async function resultOf(code: string, value: unknown = text) {
  const page = await (await ejsSite(`<script>${code}</script>`)).text('case', { text: value });
  const context = { box: {}, result: undefined };
  runInNewContext(page.slice('<script>'.length, -'</script>'.length), context);
  return context.result;
}

describe("a value in a script's string", () => {
  it.each([
    ["result = '<%= text %>'", text],
    ["result = '<%= text %>'; box.innerHTML = result", entities],
    ['result = `<b><%= text %></b>`', `<b>${entities}</b>`],
    ["if (1<box) box = 0; result = '<%= text %>'", text],
    ["result = box.innerHTML = JSON.parse('<%- JSON.stringify(text) %>')", text],
    [String.raw`result = '<%= text.replace(/\\/g, "\\\\").replace(/'/g, "\\'") %>'`, text],
  ])('%s', async (code, expected) => {
    expect(await resultOf(code)).toBe(expected);
  });
});

describe("a passed value is never the author's code", () => {
  it('stays a string, though the author wrote the same text', async () => {
    expect(await resultOf("result = <%= text || 'box' %>", 'box')).toBe('box');
  });

  it('is reported where only a name could stand', async () => {
    const { text: render, logged } = await ejsSite('<a onclick="<%= name %>()">x</a>');
    await render('case', { name: 'go' });
    expect(logged).toEqual([expect.stringMatching(/QUOTED_CODE.*<%- %>/)]);
  });

  it('cannot continue a link that does nothing', async () => {
    const { text: render } = await ejsSite(`<a href="<%= url ?? 'javascript:void(0)' %>/<%= name %>">x</a>`);
    expect(await render('case', { url: null, name: 'go()' })).not.toContain('javascript');
  });
});
