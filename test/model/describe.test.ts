import { expect, it } from 'vitest';
import { Model, Widget } from '../../src/index.js';
import { failure } from '../support/site.js';
import { delay, siteViews } from '../support/views.js';

class Profile extends Model {
  email = 'a@b.example';
  site = '';
  born = '';
  agrees = 'no';
  photos = [];
  age = 0;
  rules(): any {
    return [
      ['email', 'required'],
      ['email', 'email'],
      ['site', 'url'],
      ['site', 'required', { when: () => true }],
      ['born', 'date', { format: 'dd.MM.yyyy' }],
      ['agrees', 'boolean', { trueValue: 'yes', falseValue: 'no' }],
      ['photos', 'file', { extensions: ['png'], minFiles: 1, maxFiles: 3 }],
      ['age', 'required', { on: 'adult' }],
    ];
  }
  attributeHints() {
    return { email: 'Never shown' };
  }
}

async function described(model: unknown, attribute: string, options = {}) {
  let found: any;
  class Input extends Widget {
    async run() {
      await delay(1);
      const about = this.context.describeModel(model as Model).attribute(attribute);
      const { name, value, label, hint, kind, required, textType, dateFormat, boolean, file } = about;
      found = { name, value, label, hint, kind, required, textType, dateFormat, boolean, file };
    }
  }
  const files = {
    'views/page.eta': "<% cache('k', () => { widget('Input') }) %>",
    'messages/de/app.json': '{ "Email": "E-Mail", "Never shown": "Nie gezeigt" }',
  };
  await (await siteViews(files, { widgets: { Input } })).text('page', {}, options);
  return found;
}

it.each([
  ['email', { value: 'a@b.example', label: 'Email', hint: 'Never shown', required: true, textType: 'email' }],
  ['site', { label: 'Site', textType: 'url' }],
  ['born', { label: 'Born', dateFormat: 'dd.MM.yyyy' }],
  ['agrees', { value: 'no', label: 'Agrees', boolean: { trueValue: 'yes', falseValue: 'no' } }],
  ['photos', { value: [], label: 'Photos', kind: 'list', required: true, file: { accept: '.png', multiple: true } }],
  ['age', { value: 0, label: 'Age', kind: 'number' }],
])("tells a user's widget about %s", async (name, expected) => {
  const usual = { name, value: '', hint: '', kind: 'text', required: false };
  expect(await described(new Profile(), name)).toEqual({ ...usual, ...expected });
});

it("follows the model's scenario and the page's language", async () => {
  expect((await described(new Profile('adult'), 'age')).required).toBe(true);
  expect(await described(new Profile(), 'email', { language: 'de' })).toMatchObject({
    label: 'E-Mail',
    hint: 'Nie gezeigt',
  });
});

it('refuses what is no model, and an unknown attribute', async () => {
  expect((await failure(() => described({}, 'email'))).message).toContain('a class that extends Model');
  expect((await failure(() => described(new Profile(), 'emial'))).message).toContain('Did you mean "email"?');
});
