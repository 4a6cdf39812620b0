import { createViews } from 'mullion/view';
import { median, type Result } from './measure.js';

const SECTION = `<section class="row <%= kind %>">
  <% if (rows.length > 0) { %>
    <% for (const row of rows) { const label = row.name.trim() %>
      <a href="/rows/<%= row.id %>?from=<%= kind %>" title="<%= label %>"<% if (row.on) { %> aria-current="page"<% } %>><%= label %></a>
    <% } %>
  <% } else { %><p style="color: <%= colour %>">Nothing here yet.</p><% } %>
  <script>track(<%= kind %>, '<%= colour %>');</script>
</section>
`;

export default async function (): Promise<Result[]> {
  const views = await createViews();
  let made = 0;
  const compile = async (bytes: number): Promise<number> => {
    // The comment makes each source new, so that none comes from a cache.
    const source = `${SECTION.repeat(bytes / SECTION.length)}<!-- ${made++} -->`;
    const start = performance.now();
    await views.renderString(source, { kind: 'a', colour: 'red', rows: [] });
    return performance.now() - start;
  };

  const [small, large]: [number[], number[]] = [[], []];
  for (let turn = 0; turn < 7; turn++) {
    small.push(await compile(40_000));
    large.push(await compile(400_000));
  }
  if (process.env.BENCH_TIMES) console.error({ small, large });
  return [{ name: 'time to compile 400 kB over 40 kB', ratio: median(large) / median(small), atMost: 14 }];
}
