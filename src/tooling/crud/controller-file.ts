import { literal, specifier, wordsOf } from './code.js';
import type { Plan } from './plan.js';

export function controllerFile(plan: Plan): string {
  const { name, modelClass, files, key, table, scenarios } = plan;
  const { one, Many } = wordsOf(plan);
  const from = (file: string): string => specifier(files.controller, file);
  const saved = `await this.session.setFlash('success', 'The ${one} is saved.');`;
  const [save, remove] = table === undefined ? PLAIN(saved) : GUARDED(saved);
  return `import {
  type AccessRule,
  Controller,
  type FilterDefinition,
  type Html,
  NotFoundHttpException,
  type Params,
  type Response,
} from 'mullion';
import ${modelClass} from ${from(files.model)};
import ${name}Search from ${from(files.search)};
import ${name}Store, { ${table ? 'isRefusal, ' : ''}type ${name}Row } from ${from(files.store)};

export default class ${name}Controller extends Controller {
  override filters(): FilterDefinition[] {
    return ['accessControl', 'postOnly + delete, delete-selected'];
  }

  /**
   * Guests are refused, and everyone who is logged in may do everything. In a site with no login, that leaves nobody.
   * Name a role to allow fewer. To let guests in too, as on your own machine, add '?' to the roles.
   */
  override accessRules(): AccessRule[] {
    return [{ allow: true, roles: ['@'] }];
  }

  actionIndex(): Html | Promise<Html> {
    return this.render('index', { rows: this.#store.list(), search: new ${name}Search() });
  }

  async actionView(params: Params): Promise<Html> {
    return this.render('view', { row: await this.#find(params) });
  }

  actionCreate(): Promise<Html | Response> {
    return this.#edit(new ${modelClass}(${scenarios.create ? literal(scenarios.create) : ''}), undefined);
  }

  async actionUpdate(params: Params): Promise<Html | Response> {
    const row = await this.#find(params);
    return this.#edit(this.#store.modelFor(row), row);
  }

  async actionDelete(params: Params): Promise<Response> {
    return this.#delete([await this.#find(params)]);
  }

  async actionDeleteSelected(): Promise<Response> {
    const ids = new Set([this.request.body.selection].flat().filter((id) => typeof id === 'string'));
    const rows = await Promise.all([...ids].map((id) => this.#store.find(id)));
    return this.#delete(rows.filter((row) => row !== undefined));
  }

  get #store(): ${name}Store {
    return new ${name}Store(this.app);
  }

  async #find(params: Params): Promise<${name}Row> {
    const row = await this.#store.find(params.string('id'));
    if (row === undefined) throw new NotFoundHttpException('There is no such ${one}.');
    return row;
  }

  async #edit(model: ${modelClass}, row: ${name}Row | undefined): Promise<Html | Response> {
    if (model.load(this.request.body) && (await model.validate(this))) {
${save.replace('KEY', () => key.name)}
    }
    return this.render('form', { model, row });
  }

  async #delete(rows: ${name}Row[]): Promise<Response> {
${remove}
    const message = '{count, plural, =0 {Nothing is} one {The ${one} is} other {# ${Many.toLowerCase()} are}} deleted.';
    await this.session.setFlash('success', this.t(message, { count${table ? '' : ': rows.length'} }));
    return this.redirect(['index']);
  }
}
`;
}

/** The code that saves a row, and the code that deletes some. */
type Writes = (saved: string) => [save: string, remove: string];

const PLAIN: Writes = (saved) => [
  `      if (row) await this.#store.update(row, model);
      const id = row ? row.KEY : await this.#store.insert(model);
      ${saved}
      return this.redirect(['view', { id }]);`,
  '    for (const row of rows) await this.#store.delete(row);',
];

const GUARDED: Writes = (saved) => [
  `      try {
        if (row) await this.#store.update(row, model);
        const id = row ? row.KEY : await this.#store.insert(model);
        ${saved}
        return this.redirect(['view', { id }]);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        this.app.log.warn({ err: error }, 'The database refused what the rules allow');
        model.addError('', 'The database refused these values. One may be taken already, or out of range.');
      }`,
  `    let count = 0;
    for (const row of rows) {
      try {
        await this.#store.delete(row);
        count++;
      } catch (error) {
        if (!isRefusal(error)) throw error;
        await this.session.setFlash('error', 'What other rows refer to cannot be deleted.');
      }
    }`,
];
