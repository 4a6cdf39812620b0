/** A shop with a filtered grid. `/item/index` shows the view that the query's `view` names. */
export const GRID_SITE: Record<string, string> = {
  'controllers/ItemController.js': `import { Controller, Model } from 'mullion';
    export const ITEMS = [
      ['Apple', 'fruit', 0, true], ['Pineapple', 'dried fruit', 10, false], ['Äpfel', 'fruit', 1, false],
      ['100% juice', 'drink', 10, true], ['Pear', 'fruit', 100, true], ['りんご', 'fruit', 7, true],
    ].map(([name, kind, stock, fresh], at) => ({ id: at + 1, name, kind, stock, fresh, secret: 'x' + at }));
    export class Search extends Model {
      name = ''; kind = 'drink'; stock = 5; fresh = true; secret = '';
      rules() {
        return [
          [['name', 'kind', 'stock'], 'required'],
          ['name', 'trim'],
          ['name', async (name) => (await null, this[name] === 'bad' ? '{attribute} is a bad word.' : true)],
          ['kind', 'in', { range: ['fruit', 'dried fruit', 'drink'] }],
          ['stock', 'integer', { min: 0 }],
          ['fresh', 'boolean'],
          ['secret', 'default', { value: 'x1' }],
        ];
      }
      attributeLabels() { return { stock: 'In stock' }; }
    }
    export default class extends Controller {
      filters() { return ['postOnly + delete']; }
      actionIndex() {
        if (this.request.method === 'POST') return this.#echo();
        return this.render(this.request.query.view ?? 'index', { items: ITEMS, search: new Search() });
      }
      actionPart() { return this.renderAjax('index', { items: ITEMS, search: new Search() }); }
      actionDelete() { return this.#echo(); }
      #echo() {
        const { method, url, body: { _csrf, ...body } } = this.request;
        this.response.format = 'json';
        return { method, url, body };
      }
    }`,
  'views/item/index.eta': `<% widget('GridView', { id: 'g', dataProvider: items, filterModel: search, pageSize: 3, columns: [
    { type: 'checkbox' }, { type: 'serial' }, { attribute: 'name', attributes: { class: 'name' } },
    { attribute: 'kind', filter: ['fruit', 'dried fruit', 'drink'] }, 'stock', 'fresh', { type: 'actions' },
  ] }) %>`,
  'views/item/form.eta': `<form id="bulk" method="post" action="<%= $url.to() %>">
    <input type="hidden" name="_csrf" value="<%= $page.csrfToken %>"><% include('index', { items, search }) %><button id="apply">Apply</button></form>`,
};
