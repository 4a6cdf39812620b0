import { labelFromName } from '../../model/attributes.js';
import { lines, literal, object, specifier, wordsOf } from './code.js';
import { isPassword } from './model-files.js';
import { type Field, listedFields, type Plan, shownFields, titleField } from './plan.js';

/** The shipped themes say which classes a page's own elements need, so the pages suit whichever the site has. */
const CLASSES = '<% const classes = $page.settings.pageClasses ?? {} %>';

/** By each view's name. */
export function viewFiles(plan: Plan): Record<string, string> {
  const { name, files, key } = plan;
  const { one, One, Many } = wordsOf(plan);
  const imported = (file: string, member = 'default'): string =>
    `import(${specifier(`${files.views}/x`, file)}).${member}`;
  const row = imported(files.store, `${name}Row`);
  const title = titleField(plan);
  const rowTitle = `${title ? `row.${title.name} || ` : ''}\`${One} \${row.${key.name}}\``;
  const id = `{ id: row.${key.name} }`;
  const list = `{ label: '${Many}', route: 'index' }`;
  const flashes = !plan.site.showsFlashes && "<% include('_flashes') %>";
  const formId = plan.route.replaceAll('/', '-');

  const index = lines(0, [
    '<%',
    '/**',
    ` * @param {import('mullion').DataProvider<${row}>} rows`,
    ` * @param {${imported(files.search)}} search`,
    ' */',
    '%>',
    CLASSES,
    `<% $page.title = '${Many}' %>`,
    '<div class="<%= classes.page %>">',
    '  <h1 class="<%= classes.heading %>"><%= $page.title %></h1>',
    flashes && `  ${flashes}`,
    `  <p class="<%= classes.toolbar %>"><a class="<%= classes.primaryButton %>" href="<%= $url('create') %>">New ${one}</a></p>`,
    `  <widget:ActiveForm id="${formId}-selection" action="<%= $url('delete-selected') %>">`,
    "    <% widget('GridView', {",
    `      id: '${formId}-grid',`,
    '      dataProvider: rows,',
    '      filterModel: search,',
    key.name !== 'id' && `      rowKey: ${literal(key.name)},`,
    '      columns: [',
    "        { type: 'checkbox' },",
    "        { type: 'serial' },",
    lines(
      8,
      listedFields(plan).map((field) => `${itemOf(field, { filter: field.choices && literal(field.choices) })},`),
    ),
    "        { type: 'actions', buttons: ['view', 'update', 'delete'] },",
    '      ],',
    '    }) %>',
    `    <button class="<%= classes.dangerButton %>" data-confirm="Delete the selected ${Many.toLowerCase()}?">Delete selected</button>`,
    '  </widget:ActiveForm>',
    '</div>',
    '',
  ]);

  const labelOf = ({ label, name }: Field): string | false => label !== labelFromName(name) && `$t(${literal(label)})`;
  const view = lines(0, [
    `<% /** @param {${row}} row */ %>`,
    CLASSES,
    `<% $page.title = ${rowTitle} %>`,
    '<div class="<%= classes.page %>">',
    `  <widget:Breadcrumbs items="<%= [${list}, $page.title] %>" />`,
    '  <h1 class="<%= classes.heading %>"><%= $page.title %></h1>',
    flashes && `  ${flashes}`,
    "  <% widget('DetailView', {",
    '    model: row,',
    '    fields: [',
    lines(
      6,
      shownFields(plan).map((field) => `${itemOf(field, { label: labelOf(field) })},`),
    ),
    '    ],',
    '  }) %>',
    `  <widget:ActiveForm id="${formId}-delete" action="<%= $url('delete', ${id}) %>" class="<%= classes.toolbar %>">`,
    `    <a class="<%= classes.primaryButton %>" href="<%= $url('update', ${id}) %>">Update</a>`,
    `    <button class="<%= classes.dangerButton %>" data-confirm="Delete this ${one}?">Delete</button>`,
    '  </widget:ActiveForm>',
    '</div>',
    '',
  ]);

  const form = lines(0, [
    '<%',
    '/**',
    ` * @param {${imported(files.model)}} model`,
    ` * @param {${row}} [row] - A new ${one} has none.`,
    ' */',
    '%>',
    CLASSES,
    `<% $page.title = row ? \`Update: \${${rowTitle.replace(/`.*`/, `row.${key.name}`)}}\` : 'New ${one}' %>`,
    '<div class="<%= classes.page %>">',
    `  <widget:Breadcrumbs items="<%= [${list}, $page.title] %>" />`,
    '  <h1 class="<%= classes.heading %>"><%= $page.title %></h1>',
    `  <widget:ActiveForm as="form" id="${formId}-form" class="<%= classes.form %>">`,
    '    <%= form.errorSummary() %>',
    lines(4, plan.fields.map(inputOf)),
    '    <p class="<%= classes.toolbar %>">',
    '      <button class="<%= classes.primaryButton %>">Save</button>',
    `      <a class="<%= classes.button %>" href="<%= row ? $url('view', ${id}) : $url('index') %>">Cancel</a>`,
    '    </p>',
    '  </widget:ActiveForm>',
    '</div>',
    '',
  ]);

  const _flashes = `<% const success = await $session.getFlash('success') %>
<% const error = await $session.getFlash('error') %>
<% if (success) { %><widget:Alert type="success" message="<%= success %>" /><% } %>
<% if (error) { %><widget:Alert type="error" message="<%= error %>" /><% } %>
`;
  return { index, view, form, ...(flashes && { _flashes }) };
}

/** A column of the grid, or a line of the details. */
function itemOf({ name, type, input }: Field, more: Record<string, string | false | undefined>): string {
  const format = type === 'boolean' ? "'boolean'" : input === 'textarea' && "'ntext'";
  return object({ format, ...more }) ? object({ attribute: literal(name), format, ...more })! : literal(name);
}

function inputOf(field: Field): string | false {
  const { name, type, input, choices, forms, column, isStored } = field;
  if (!forms.create && !forms.update) return false;
  const isYesOrNo = type === 'boolean' && input === undefined && column?.isNullable;
  const list = isYesOrNo ? "[{ value: 1, label: 'Yes' }, { value: 0, label: 'No' }]" : choices && literal(choices);
  const options = object({
    type: input && literal(input),
    choices: list,
    prompt: Boolean(list) && type !== 'list' && "''",
    hint: isPassword(name) && isStored && forms.update && "row && 'Leave it empty to keep it.'",
    attributes: input === 'textarea' && '{ rows: 6 }',
  });
  const call = `<%= form.field(model, ${literal(name)}${options ? `, ${options}` : ''}) %>`;
  return forms.create && forms.update ? call : `<% if (${forms.create ? '!' : ''}row) { %>${call}<% } %>`;
}
