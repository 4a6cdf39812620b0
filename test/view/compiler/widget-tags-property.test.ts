import fc from 'fast-check';
import { expect, it } from 'vitest';
import { escapeText } from '../../../src/html/escape-text.js';
import { html, Widget } from '../../../src/view.js';
import { siteViews } from '../../support/views.js';

/** One piece of a template, in both spellings. */
type Both = [tags: string, directives: string];

const same = (text: string): Both => [text, text];
const joined = (list: Both[], between = ''): Both => [
  list.map(([tags]) => tags).join(between),
  list.map(([, directives]) => directives).join(between),
];
const around = (before: string, inside: Both, after: string) => joined([same(before), inside, same(after)]);

const text = fc.string({ unit: fc.constantFrom(...'a <>&"\'\\\n/`$é😀'), maxLength: 6 });
const expression = fc.constantFrom('word', '7', 'null', '[1, "<"]', 'markup', 'await later', 'later');

const prop = (name: string) =>
  fc.oneof(
    fc.constant<Both>([name, `${name}: true`]),
    text.map((value): Both => [`${name}="${escapeText(value)}"`, `${name}: ${JSON.stringify(value)}`]),
    expression.map((code): Both => [`${name}="<%= ${code} %>"`, `${name}: ${code}`]),
    text.map((value): Both => [
      `${name}='.${escapeText(value)}<%= word %>'`,
      `${name}: ${JSON.stringify(`.${value}`)} + word`,
    ]),
    expression.map((code): Both => [`<%= { ${name}: ${code} } %>`, `...{ ${name}: ${code} }`]),
  );
const props = fc.tuple(prop('first'), prop('second'), fc.nat(2)).map(([a, b, count]): Both => {
  const chosen = [a, b].slice(0, count);
  return [joined(chosen, '\n ')[0], joined(chosen, ', ')[1]];
});
const name = fc.constantFrom('Box', 'Slow', 'Plain');

const { body } = fc.letrec<{ body: Both; piece: Both }>((tie) => ({
  body: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => joined(pieces)),
  piece: fc.oneof(
    { maxDepth: 4 },
    fc
      .constantFrom('a', ' ', '\n', '\n\n', '<br>', '<%= word %>', '<%= await later %>', '<!-- <widget:Box> -->')
      .map(same),
    fc
      .tuple(name, props)
      .map(([each, [tags, code]]): Both => [`<widget:${each} ${tags} />`, `<% widget('${each}', { ${code} }) %>`]),
    fc
      .tuple(name, props, tie('body'), fc.option(tie('body')), tie('body'))
      .map(([each, [tags, code], before, slot, after]) => {
        const async = slot?.[1].includes('await') ? 'async ' : '';
        const filled: Both[] = slot
          ? [['<slot:foot>', `<% slot('foot', ${async}() => { %>`], slot, ['</slot:foot>', '<% }) %>']]
          : [];
        const start: Both = [`<widget:${each} ${tags}>`, `<% beginWidget('${each}', { ${code} }) %>`];
        return joined([start, before, ...filled, after, [`</widget:${each}>`, '<% endWidget() %>']]);
      }),
    tie('body').map((inside) => around('<% for (const widgets of [1, 2]) { %>', inside, '<% } %>')),
    tie('body').map((inside) => around('<svg><% if (word) { %>', inside, '<% } %></svg>')),
  ),
}));

class Box extends Widget {
  first: unknown = 'none';
  second: unknown = 'none';

  override run(): ReturnType<Widget['run']> {
    return html`[${this.id} ${this.first} ${this.second} ${this.content} ${this.slots.foot}]`;
  }
}

class Slow extends Box {
  override async run() {
    await Promise.resolve();
    return super.run();
  }
}

it.each([undefined, false, 'slurp'] as const)(
  'gives the same page as the directives, with autoTrim %s',
  async (autoTrim) => {
    const files = {
      'widgets/Plain.eta': '(<%= this.id %> <%= it.first %> <%= it.second %> <%= $content %> <%= this.slots.foot %>)',
    };
    const { views } = await siteViews(files, { widgets: { Box, Slow }, autoTrim });
    const data = { word: '<w>', markup: html`<i>m</i>`, later: Promise.resolve('&') };
    const property = fc.asyncProperty(body, async ([tags, directives]) => {
      expect(String(await views.renderString(tags, data))).toBe(String(await views.renderString(directives, data)));
    });
    await fc.assert(property, { seed: 17, numRuns: 100 });
  },
);
