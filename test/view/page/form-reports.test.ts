import { expect, it } from 'vitest';
import { Model, Widget } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';
import { delay, render } from '../../support/views.js';

class Note extends Model {
  text = '';
  rules(): any {
    return [['text', 'required']];
  }
}

class NoteForm extends Widget {
  model = new Note();
  init() {
    this.page.reportForm(() => [{ model: this.model, ajaxFields: [['text', 'Note[text]']] }]);
    if (this.context.hasServer && this.context.request.method === 'POST') this.page.preventCaching();
  }
  run() {
    return delay(1, this.model.getFirstError('text') ?? 'fine');
  }
}

async function site(way: string) {
  const site = controller({
    csrf: false,
    async actionIndex() {
      const model = new Note();
      if (model.load(this.request.body)) await model.validate(this);
      return this[way]('index', { model });
    },
  });
  const files = { 'views/site/index.eta': "<% cache('k', () => { widget('NoteForm', { model }) }) %>" };
  const { app } = await makeApp(files, { controllerMap: { site }, widgets: { NoteForm } });
  return async (fields: object) => {
    const { statusCode, body } = await app.inject({ method: 'POST', url: '/', payload: { Note: fields } });
    return [statusCode, body];
  };
}

it.each(['render', 'renderAjax', 'stream'])("answers for a user's own form, under %s", async (way) => {
  const post = await site(way);
  expect(await post({ text: '' })).toEqual([422, 'Text is required.']);
  expect(await post({ text: 'Hi' })).toEqual([200, 'fine']);
  expect(await post({ text: '', _validate: '1' })).toEqual([200, '{"formErrors":{"Note[text]":"Text is required."}}']);
});

it('does nothing without a server', async () => {
  expect(await render("<% widget('NoteForm') %>", {}, {}, { widgets: { NoteForm } })).toBe('fine');
});
