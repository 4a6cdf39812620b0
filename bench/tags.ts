import { strictEqual } from 'node:assert';
import { createViews } from 'mullion/view';
import { pageData } from './data.js';
import { type Result, timeEachAsync } from './measure.js';

const eachProduct = (body: string): string => `<% for (const product of products) { %>${body}<% } %>`;

const DIRECTIVES = eachProduct(`
<% beginWidget('Panel', { heading: 'About ' + product.name }) %>
<% beginWidget('Card', { title: product.name, url: product.url, featured: true }) %>
<% for (const tag of product.tags) { %><% widget('Badge', { text: tag }) %><% } %>
<% endWidget() %>
<% slot('footer', () => { %><% widget('Chip', { text: 'New' }) %><% }) %>
<% endWidget() %>`);

const TAGS = eachProduct(`
<widget:Panel heading="About <%= product.name %>">
<widget:Card title="<%= product.name %>" url="<%= product.url %>" featured>
<% for (const tag of product.tags) { %><widget:Badge text="<%= tag %>" /><% } %>
</widget:Card>
<slot:footer><widget:Chip text="New" /></slot:footer>
</widget:Panel>`);

export default async function (): Promise<Result[]> {
  const views = await createViews({ basePath: new URL('engines/mullion/', import.meta.url) });
  const data = pageData(100);
  const task = (name: string, template: string): (() => Promise<Buffer>) => {
    views.define(name, template);
    return async () => (await views.render(name, data)).toBuffer();
  };
  const tasks = { tags: task('@tags', TAGS), directives: task('@directives', DIRECTIVES) };
  strictEqual(String(await tasks.tags()), String(await tasks.directives()));
  const { tags, directives } = await timeEachAsync(tasks);
  return [
    { name: 'time for a page of widgets as tags over the same as directives', ratio: tags / directives, atMost: 1.1 },
  ];
}
