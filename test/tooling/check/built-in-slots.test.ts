import { test } from 'vitest';
import { expectMarked } from './expect.js';

test("accepts the built-in widgets' slots, and finds a misspelt one", async () => {
  await expectMarked({
    'views/a/page.eta': `<% /** @param {{ name: string }[]} rows
        * @param {import('mullion').Model} model */ %>
      <widget:GridView data-provider="<%= rows %>">
        <slot:column attribute="name" /><slot:column let="row, index, value"><%= row.name %><%= index %><%= value %></slot:column>
        <slot:column let="row"><%= row.name %></slot:column>
        <slot:colum attribute="name" /> ✗ UNUSED_SLOT
      </widget:GridView>
      <widget:ListView data-provider="<%= rows %>"><slot:item let="row"><%= row.name %></slot:item></widget:ListView>
      <widget:DetailView model="<%= model %>"><slot:field attribute="a" /><slot:field label="B">b</slot:field></widget:DetailView>
      <widget:Tabs><slot:tab label="A">a</slot:tab><slot:tab label="B">b</slot:tab><slot:Other>c</slot:Other></widget:Tabs>
      <widget:Dialog><slot:footer>a</slot:footer></widget:Dialog>
      <widget:ActiveForm>
        <widget:Field model="<%= model %>" attribute="a" type="textarea" class="wide"><slot:hint>a</slot:hint></widget:Field>
        <widget:Field model="<%= model %>" attribute="a"><slot:hnit>a</slot:hnit></widget:Field> ✗ UNKNOWN_SLOT
        <widget:Field model="<%= model %>" attribute="a" lable="A" /> ✗ UNKNOWN_PROP
      </widget:ActiveForm>`,
  });
});
