import { it } from 'vitest';
import { expectMarked } from './expect.js';

const times = (count: number, piece: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');
const branches = (count: number) =>
  `<% if (!it.x) { %>${times(count, (n) => `<% } else if (it.x === ${n}) { %>a`)}<% } %>`;
const cases = (count: number) => `<% switch (it.x) { %>${times(count, (n) => `<% case ${n}: %>a<% break %>`)}<% } %>`;

it('reports what the compiler notes, and code that is too deep to follow', async () => {
  await expectMarked({
    'views/site/values.eta': [
      '<%- it.article %> ✗ DROPPED_VALUE',
      "<script>on = <%= it.on ? '1' : '0' %></script> ✗ QUOTED_CODE",
      `<a <%= it.on ? 'onclick="go(' + it.id + ')"' : '' %>></a> ✗ BAD_ATTRIBUTE`,
      "<a <%= it.on ? 'aria-current=page' : '' %>></a>",
      '<input checked="<% if (it.on) { %>checked<% } %>"> ✗ ALWAYS_ON',
      '<% $page.registerJs(() => { %>go()<% }) %> ✗ FUNCTION_AS_TEXT',
    ].join('\n'),
    'views/site/long.eta': branches(380) + cases(1_100),
    'views/site/branches.eta': `${branches(600)} ⚠ TOO_DEEP_TO_CHECK`,
    'views/site/cases.eta': `${cases(4_000)} ⚠ TOO_DEEP_TO_CHECK`,
    'views/site/deepest.eta': `${branches(9_000)} ✗ TEMPLATE_TOO_DEEP`,
  });
});
