import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { I18n } from '../../src/i18n/i18n.js';
import { Model } from '../../src/model/model.js';
import { toXml } from '../../src/server/http/xml.js';
import { failure, makeSite } from '../support/site.js';
import { makeModel } from './support.js';

describe('attributes', () => {
  class Contact extends Model {
    name = 'Ann';
    firstName = '';
    #secret = 1;
    attributeLabels() {
      return { name: `Your name ${this.#secret}` };
    }
    attributeHints() {
      return { name: 'In full' };
    }
    rules(): any {
      return [['name', 'required', { on: 'edit' }]];
    }
  }

  test('are the public fields', () => {
    const model = new Contact();
    expect([...model]).toEqual([
      ['name', 'Ann'],
      ['firstName', ''],
    ]);
    expect({ ...model }).toEqual({ name: 'Ann', firstName: '' });
    expect(model.formName()).toBe('Contact');
  });

  test('have labels and hints', () => {
    const model = new Contact();
    const labels = ['name', 'firstName', 'constructor'].map((name) => model.getAttributeLabel(name));
    expect(labels).toEqual(['Your name 1', 'First Name', 'Constructor']);
    expect([model.getAttributeHint('name'), model.getAttributeHint('firstName')]).toEqual(['In full', '']);
  });

  test('are assigned together only if they are safe', () => {
    const model = new Contact({ scenario: 'edit' });
    model.attributes = { name: 'Bo', firstName: 'x', scenario: 'default' };
    expect([model.attributes, model.scenario]).toEqual([{ name: 'Bo', firstName: '' }, 'edit']);
  });

  test('cannot hide a member of Model', async () => {
    const model = Object.defineProperty(new Contact(), 'errors', { value: 1, enumerable: true });
    expect((await failure(() => model.load({}))).code).toBe('MULLION_RESERVED_ATTRIBUTE');
  });
});

describe('load', () => {
  test.for([undefined, null, 'text', [], { Form: null }, { Form: ['a'] }, { Other: {} }])(
    'finds nothing in %j',
    (data) => {
      expect(makeModel({ name: '' }, [['name', 'safe']]).load(data)).toBe(false);
    },
  );

  test('reads what browsers send as what the field is meant to hold', () => {
    const fields = { agreed: true, ticked: false, tags: ['a'], one: [], body: '' };
    const model = makeModel(fields, [[Object.keys(fields), 'safe']]);
    model.load({ Form: { agreed: '0', ticked: 'on', tags: '', one: 'x', body: 'a\r\nb' } });
    expect(model.attributes).toEqual({ agreed: false, ticked: true, tags: [], one: ['x'], body: 'a\nb' });
  });

  test.each([[['x']], [{ $ne: '' }]])('keeps %j out of a field for text, and reports it', async (name) => {
    const model = makeModel({ name: 'old' }, [['name', () => void model.name.trim()]]);
    model.load({ Form: { name } });
    expect(await model.validate()).toBe(false);
    expect([model.name, model.errors]).toEqual(['old', { name: ['Name must be text.'] }]);
    model.load({ Form: { name: 'new' } });
    expect(await model.validate()).toBe(true);
  });

  test('leaves an unsafe attribute alone, even if the scenario lists it', () => {
    const model = makeModel({ role: 'reader' }, [['role', 'unsafe']]);
    Object.getPrototypeOf(model).scenarios = () => ({ default: ['role'] });
    model.load({ Form: { role: 'admin' } });
    expect(model.role).toBe('reader');
  });

  test('of a form that only asks for its errors never ends in success', async () => {
    const model = makeModel({ name: '' }, [['name', 'required']]);
    model.load({ Form: { name: 'Ann', _validate: '1' } });
    model.load({ name: 'Bo' }, '');
    expect([await model.validate(), model.errors]).toEqual([false, {}]);
  });
});

describe('validate', () => {
  test('reads a list of scenarios that has commas in it', async () => {
    class Account extends Model {
      name = '';
      email = '';
      rules(): any {
        return [
          ['name', 'required', { on: 'login, signup' }],
          ['email', 'required', { except: 'login,guest' }],
        ];
      }
    }
    const failing = async (scenario: string) => {
      const account = new Account(scenario);
      await account.validate();
      return Object.keys(account.errors);
    };
    expect(await Promise.all(['login', 'signup', 'guest'].map(failing))).toEqual([['name'], ['name', 'email'], []]);
  });

  test("gives an attribute's first error", () => {
    const model = Object.assign(new Model(), { name: '' });
    expect(model.getFirstError('name')).toBeUndefined();
    model.addError('name', 'One.');
    model.addError('name', 'Two.');
    expect(model.getFirstError('name')).toBe('One.');
  });

  const numbers = () =>
    makeModel({ count: 0, spare: 0, price: null, zip: '', gift: null, id: 0 }, [
      [['count', 'spare', 'zip', 'id'], 'integer'],
      ['price', 'number', { cast: true }],
      ['gift', 'boolean', { trueValue: 'yes', falseValue: 'no', cast: true }],
    ]);
  const input = { count: '\u00a012 ', spare: '', price: '1.50', zip: '007', gift: 'yes', id: '9007199254740993' };

  test('gives numbers and booleans to the fields that are meant for them, and loses no digit', async () => {
    const model = numbers();
    model.load(input, '');
    expect(await model.validate()).toBe(true);
    expect(model.attributes).toEqual({ count: 12, spare: null, price: 1.5, zip: '007', gift: true, id: input.id });
  });

  test('keeps what was typed when it fails', async () => {
    const model = numbers();
    model.load({ ...input, count: 'x' }, '');
    expect([await model.validate(), model.price]).toEqual([false, '1.50']);
  });

  test('runs the hooks, which may be async, and starts afresh each time', async () => {
    const model = makeModel({ name: '' }, [['name', 'required']]);
    model.afterValidate = async () => model.addError('', 'Closed today.');
    await model.validate();
    await model.validate();
    expect(model.errors).toEqual({ name: ['Name is required.'], '': ['Closed today.'] });
    model.beforeValidate = async () => false;
    expect([await model.validate(), model.errors]).toEqual([false, {}]);
  });

  test('takes the attributes to check', async () => {
    const model = makeModel({ a: '', b: '' }, [[['a', 'b'], 'required']]);
    await model.validate(undefined, ['b']);
    expect(Object.keys(model.errors)).toEqual(['b']);
  });

  test('heeds when', async () => {
    const model = makeModel({ country: 'NZ', state: '' }, [
      ['state', 'required', { when: async (form: any) => form.country === 'US' }],
    ]);
    expect(await model.validate()).toBe(true);
    model.country = 'US';
    expect(await model.validate()).toBe(false);
  });

  test("translates Mullion's messages, the site's and the labels", async () => {
    const root = makeSite({
      'de/mullion.json': '{ "{attribute} is required.": "{attribute} fehlt." }',
      'de/app.json':
        '{ "Town": "Ort", "Not {value}.": "Nicht {value}.", "{attribute} is shut.": "{attribute} ist zu." }',
    });
    const locale = new I18n({ folders: [path.join(root)], sourceLanguage: 'en', debug: false }).locale('de');
    const model = makeModel({ town: '', age: '{x' }, [
      ['town', 'required'],
      ['age', 'integer', { message: 'Not {value}.' }],
    ]);
    await model.validate(locale);
    model.addError('town', '{attribute} is shut.');
    model.addError('age', '{attribute} {x is odd.');
    expect(model.errors).toEqual({ town: ['Ort fehlt.', 'Ort ist zu.'], age: ['Nicht {x.', '{attribute} {x is odd.'] });
  });

  test.each([
    [['nmae', 'required'], 'MULLION_UNKNOWN_ATTRIBUTE', 'Form has no attribute "nmae". Did you mean "name"?'],
    [['name', 'requried'], 'MULLION_UNKNOWN_VALIDATOR', 'Did you mean "required"?'],
    [['name', 'string', { maxx: 1 }], 'MULLION_BAD_RULE', 'Rule 1 of Form: The option "maxx" does not exist. Did'],
    [['name', 'string', { min: 5, max: 2 }], 'MULLION_BAD_RULE', '"min" must be at most "max"'],
    [['name', 'string', { min: '5' }], 'MULLION_BAD_RULE', '"min" must be a number'],
    [['name', 'match', { pattern: '^a' }], 'MULLION_BAD_RULE', 'must be a RegExp'],
    [['name', 'in'], 'MULLION_BAD_RULE', '"range" must be a list'],
    [['name', 'each', { rule: 'integer' }], 'MULLION_BAD_RULE', '"rule" must be'],
    [['name', 'date', { format: 'YYYY-MM' }], 'MULLION_BAD_RULE', 'it has "YYYY"'],
    [['name', 'date', { min: '1.1.2030' }], 'MULLION_BAD_RULE', 'text as yyyy-MM-dd'],
    [['name', 'unique'], 'MULLION_BAD_RULE', '"lookup" must be'],
    [['name', 'compare'], 'MULLION_UNKNOWN_ATTRIBUTE', 'nameRepeat'],
    [['name', class {}], 'MULLION_BAD_RULE', 'extends Validator'],
    [['name'], 'MULLION_BAD_RULE', 'must look like'],
    ['name', 'MULLION_BAD_RULE', 'must look like'],
  ])('refuses the rule %j', async (rule, code, text) => {
    const error = await failure(() => makeModel({ name: 'x' }, [rule]).validate());
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(text)]);
  });
});

describe('tabular input', () => {
  const row = () => makeModel({ name: 'old' }, [['name', 'required']]);

  test('loads each row by its index or key, and validates them all', async () => {
    const rows = [row(), row(), row()];
    expect(Model.loadMultiple(rows, { Form: { 0: { name: '' }, 2: { name: '' }, 9: { name: 'x' } } })).toBe(true);
    expect(await Model.validateMultiple(rows)).toBe(false);
    expect(rows.map((model) => model.hasErrors())).toEqual([true, false, true]);

    const keyed = { a7: row() };
    expect(Model.loadMultiple(keyed, { a7: { name: 'new' } }, '')).toBe(true);
    expect([await Model.validateMultiple(keyed), keyed.a7.name]).toEqual([true, 'new']);
    expect(Model.loadMultiple(rows, { Form: 'x' })).toBe(false);
  });
});

describe('toArray', () => {
  class User extends Model {
    id = 1;
    mail = 'a@example.test';
    hash = 'secret';
    posts: Post[] = [];
    fields() {
      return ['id', { email: 'mail', double: (user: User) => user.id * 2 }];
    }
    extraFields() {
      return ['posts'];
    }
  }
  class Post extends Model {
    title = 'Soup';
    author: Model = new User();
  }

  test('gives the fields, those that are asked for, and those of nested models', () => {
    const post = new Post();
    (post.author as User).posts = [post];
    const author = { id: 1, email: 'a@example.test', double: 2 };
    expect(post.toArray()).toEqual({ title: 'Soup', author });
    expect(post.toArray(['author.id', 'author.hash'])).toEqual({ author: { id: 1 } });
    expect(post.author.toArray(['id'], ['posts', 'hash'])).toEqual({ id: 1, posts: [{ title: 'Soup', author }] });
  });

  test('is what JSON and XML hold', () => {
    expect(JSON.stringify({ user: new User() })).toBe('{"user":{"id":1,"email":"a@example.test","double":2}}');
    expect(toXml(new User())).toContain(
      '<response><id>1</id><email>a@example.test</email><double>2</double></response>',
    );
  });

  test('names a cycle', async () => {
    const post = new Post();
    post.author = post;
    expect((await failure(() => post.toArray())).code).toBe('MULLION_CIRCULAR_FIELDS');
  });
});
