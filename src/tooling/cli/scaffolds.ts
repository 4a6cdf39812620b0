interface Name {
  given: string;
  /** Such as `admin/`, or empty. */
  folder: string;
  pascal: string;
  kebab: string;
}

/** The files that `mullion generate` writes for each kind, the main one first. */
export const SCAFFOLDS: Record<string, (name: Name) => Record<string, string>> = {
  controller: ({ folder, pascal, kebab }) => ({
    [`controllers/${folder}${pascal}Controller.ts`]: `import { Controller } from 'mullion';

export default class ${pascal}Controller extends Controller {
  actionIndex() {
    return this.render('index', { title: '${pascal}' });
  }
}
`,
    [`views/${folder}${kebab}/index.eta`]: `<% /** @param {string} title */ %>
<% $page.title = title %>
<h1><%= title %></h1>
`,
  }),

  widget: ({ folder, pascal, kebab }) => ({
    [`widgets/${folder}${pascal}.ts`]: `import { ${base('Widget', pascal).imported} } from 'mullion';

/** In a view: <widget:${folder}${pascal} title="A title">A body.</widget:${folder}${pascal}> */
export default class ${pascal} extends ${base('Widget', pascal).name} {
  title = '';
}
`,
    [`widgets/${folder}views/${kebab}.eta`]: `<section id="<%= this.id %>"<%= $attrs({ class: '${kebab}' }, attributes) %>>
  <% if (title) { %><h2><%= title %></h2><% } %>
  <%= $content %>
</section>
`,
    [`widgets/${folder}${pascal}.examples.ts`]: `import type { WidgetExamples } from 'mullion';
import type ${pascal} from './${pascal}.js';

export default {
  'With a title': { props: { title: 'A title' }, body: 'A body.' },
} satisfies WidgetExamples<${pascal}>;
`,
  }),

  model: ({ folder, pascal }) => ({
    [`models/${folder}${pascal}.ts`]: `import { ${base('Model', pascal).imported}, type ${base('Rules', pascal).imported} } from 'mullion';

export default class ${pascal} extends ${base('Model', pascal).name} {
  name = '';

  override rules(): ${base('Rules', pascal).name}<this> {
    return [['name', 'required']];
  }
}
`,
  }),

  theme: ({ given }) => ({ [`themes/${given}/theme.json`]: '{\n  "widgets": {},\n  "skins": {}\n}\n' }),
};

/** An import of Mullion's, under another name if the new class takes its own. */
function base(name: string, taken: string): { name: string; imported: string } {
  return name === taken ? { name: `Base${name}`, imported: `${name} as Base${name}` } : { name, imported: name };
}
