import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formatDate, parseDate } from '../../src/model/checks.js';
import type { Subject } from '../../src/model/subject.js';
import { Validator } from '../../src/model/validator.js';
import { VALIDATORS } from '../../src/model/validators/index.js';
import { UploadedFile } from '../../src/server/http/uploaded-file.js';
import { errorsOf, makeModel } from './support.js';

const file = (name: string, size = 10, type = 'image/png') =>
  new UploadedFile({ field: 'f', name, size, type, tempPath: '' }, undefined!);
const taken = async (name: string) => (name === 'ann' ? [{ id: 1 }] : []);

test.each<[string, object, unknown, string?]>([
  ['string', { max: 3 }, 'a\r\nb'],
  ['length', { is: 2 }, 'abc', 'Field must have exactly 2 characters.'],
  ['numerical', { integerOnly: true }, '1.5', 'Field must be a whole number.'],
  ['number', {}, '1,5', 'Field must be a number with no comma or space in it. Use a point for decimals, as in 1.5.'],
  ['integer', {}, '1\u00a0000', 'Field must be a whole number, with no comma or space in it.'],
  ['number', {}, '1e999', 'Field must be a number.'],
  ['number', { min: 0.0001 }, '0', 'Field must be at least 0.0001.'],
  ['required', { requiredValue: 1 }, 'on'],
  ['required', { requiredValue: 'DELETE' }, 'no', 'Field must be "DELETE".'],
  ['email', { enableIDN: true }, 'a@bücher.example'],
  ['url', { enableIDN: true }, 'https://bücher.example/ü'],
  ['url', {}, 'https://example.test:99999', 'Field must be a URL, such as https://example.com.'],
  [
    'url',
    { defaultScheme: 'https' },
    'javascript:alert(1).example',
    'Field must be a URL, such as https://example.com.',
  ],
  ['match', { pattern: /a/g }, 'a'],
  ['in', { range: () => new Set(['a']) }, 'a'],
  ['in', { range: ['root'], not: true }, ['root'], 'Field cannot have this value.'],
  ['in', { range: [false] }, 'maybe', 'Field must be one of the choices.'],
  ['compare', { compareValue: 10, operator: '<' }, '9'],
  ['date', { format: "d.M.yyyy 'at' h:mm a" }, ' 5.4.2031 at 12:30\u202fam '],
  ['date', { format: 'HH:mm' }, '24:00', 'Field must be a time, written like 17:45.'],
  ['date', { min: new Date('2031-04-05T15:00Z') }, '2031-04-05'],
  ['date', { min: new Date('2031-04-05T15:00Z') }, '2031-04-04', 'Field must not be before 2031-04-05.'],
  ['type', { type: 'float' }, '1.5'],
  ['type', { type: 'integer' }, '1.5', 'Field must be a whole number.'],
  ['type', { type: 'integer', strict: true }, '1', 'Field must be a whole number.'],
  ['type', { type: 'array' }, 'x', 'Field must be a list.'],
  ['type', { type: 'date', format: 'dd/MM/yyyy' }, '31/12/2030'],
  ['unique', { lookup: taken }, 'bo'],
  ['unique', { lookup: taken }, 'ann', 'Field is already taken.'],
  ['unique', { lookup: taken }, { $ne: '' }, 'Field is invalid.'],
  ['exist', { lookup: taken }, 'ann'],
  ['exist', { lookup: taken }, ['ann'], 'Field is invalid.'],
  ['exist', { lookup: taken, allowArray: true }, ['ann', 'bo'], 'Field was not found.'],
  ['file', { extensions: 'PNG, .jpg', mimeTypes: ['image/*'] }, file('A.Png')],
  ['file', { extensions: ['png', 'jpg'] }, file('a.png.exe'), 'Field must be a file whose name ends in png or jpg.'],
  ['file', { mimeTypes: 'image/*' }, file('a', 1, 'text/html'), 'Field must be a file of the type image/*.'],
  ['file', { maxSize: 2 * 2 ** 20 }, file('a', 3e6), 'Field must not be larger than 2 MB.'],
  ['file', { minSize: 1 }, file('a', 0), 'Field must not be smaller than 1 byte.'],
  ['file', {}, [file('a'), file('b')], 'Field takes at most 1 file.'],
  ['file', { minFiles: 2, maxFiles: 0 }, file('a'), 'Field needs at least 2 files.'],
  ['file', { skipOnEmpty: false }, '', 'Field is required.'],
  ['file', {}, { name: 'a', type: '', size: 1, tempPath: 'x', stream: 'x' }, 'Field must be a file.'],
])('%s %j on %j', async (validator, options, value, message) => {
  expect(await errorsOf(value, validator, options)).toEqual(message === undefined ? [] : [message]);
});

test('file leaves one file, a list of them, or null', async () => {
  const model = makeModel({ one: [file('a')], many: file('b'), none: '' }, [
    [['one', 'none'], 'file'],
    ['many', 'file', { maxFiles: 3 }],
  ]);
  await model.validate();
  expect(model.attributes).toEqual({ one: file('a'), many: [file('b')], none: null });
});

test('default and filter take functions, which may be async', async () => {
  const model = makeModel({ slug: '', title: 'Soup' }, [
    ['slug', 'default', { value: async (form: any) => form.title }],
    ['slug', 'filter', { filter: async (slug: string) => slug.toLowerCase() }],
  ]);
  expect([await model.validate(), model.slug]).toEqual([true, 'soup']);
});

test("a filter that is sent a list reports it, but a filter's own mistake is thrown", async () => {
  const model = makeModel({ name: null }, [['name', 'filter', { filter: (name: any) => name.trim().oops() }]]);
  model.load({ name: ['a'] }, '');
  expect([await model.validate(), model.errors]).toEqual([false, { name: ['Name is invalid.'] }]);
  model.load({ name: 'a' }, '');
  await expect(model.validate()).rejects.toThrow('oops');
});

describe("the user's own", () => {
  test('method gets the attribute, the options and the context', async () => {
    const model = makeModel({ pin: '1' }, [['pin', 'check', { wanted: '2' }]]);
    const context = {};
    (model as any).check = async function (attribute: string, params: any, subject: Subject) {
      if (subject.context === context) this.addError(attribute, '{attribute} must be {wanted}.', params);
    };
    await model.validate(context);
    expect(model.errors).toEqual({ pin: ['Pin must be 2.'] });
  });

  test('function may give a message or false, and is skipped when the value is empty', async () => {
    expect(await errorsOf('x', async () => '{attribute} is odd.')).toEqual(['Field is odd.']);
    expect(await errorsOf('x', () => false)).toEqual(['Field is invalid.']);
    expect(await errorsOf('x', () => false, { message: 'Over {most}.', most: 3 })).toEqual(['Over 3.']);
    expect(await errorsOf('', () => false)).toEqual([]);
    expect(await errorsOf('', () => false, { skipOnEmpty: false })).toEqual(['Field is invalid.']);
  });

  test('class takes its fields as options, and works under each', async () => {
    class Multiple extends Validator {
      of = 2;
      validate(subject: Subject) {
        if (Number(subject.value) % this.of) subject.addError('{value} is no multiple of {of}.', { of: this.of });
      }
    }
    expect(await errorsOf('4', Multiple, { of: 3 })).toEqual(['4 is no multiple of 3.']);
    expect(await errorsOf(['4', '5', '7'], 'each', { rule: [Multiple] })).toEqual(['5 is no multiple of 2.']);
  });

  test.each([
    ['Zod', z.string().trim().min(2, 'Two {at least.')],
    [
      'async Zod',
      z
        .string()
        .trim()
        .refine(async (text) => text.length > 1, 'Two {at least.'),
    ],
    ['Valibot', v.pipe(v.string(), v.trim(), v.minLength(2, 'Two {at least.'))],
  ])('schema from %s judges the value and replaces it', async (_, schema) => {
    expect(await errorsOf('', schema)).toEqual(['Two {at least.']);
    expect(await errorsOf('', schema, { message: '{attribute}!' })).toEqual(['Field!']);
    const model = makeModel({ name: ' ab ' }, [['name', schema]]);
    expect([await model.validate(), model.name]).toEqual([true, 'ab']);
  });
});

describe('every built-in validator', () => {
  const options: Record<string, object> = {
    compare: { compareValue: 'x', message: '{value}' },
    email: { allowName: true, enableIDN: true },
    exist: { lookup: taken },
    filter: { filter: (text: string) => text.trim() },
    in: { range: ['a', 1], allowArray: true },
    match: { pattern: /^a+$/ },
    unique: { lookup: taken },
    url: { defaultScheme: 'https', enableIDN: true },
  };
  const rules = [
    ...Object.keys(VALIDATORS).map((name) => [name, options[name]] as const),
    ['each', { rule: ['integer'] }] as const,
  ];
  // For `captcha`, whose real session is in the widget's tests.
  const session = { record: { take: async () => ({ code: 'ACE349', digits: '123456', expires: Infinity }) } };
  const run = (value: unknown, [name, given]: (typeof rules)[number]) => {
    const model = makeModel({ field: null }, [['field', name, given]]);
    model.load({ field: value }, '');
    return model.validate({ session } as any);
  };

  test('gives a verdict on anything that JSON can hold', async () => {
    const property = fc.asyncProperty(fc.jsonValue(), async (value) => {
      for (const rule of rules) expect(await run(value, rule)).toBeTypeOf('boolean');
    });
    await fc.assert(property, { seed: 7, numRuns: 150 });
  });

  // Quadratic work on a megabyte would outlast the test's time limit many times over.
  test.each(['a', '1', ' ', '1,', '1 ', '.', 'a.', '@', '<', 'a-', 'line\r\n'.padStart(64), '🍰'])(
    'gets through 1 MB of %j',
    async (unit) => {
      const long = unit.repeat(2 ** 20 / unit.length);
      for (const value of [`${long}!`, `a@${long}!`, `https://${long}!`, `1${long}x`]) {
        for (const rule of rules) expect(await run(value, rule)).toBeTypeOf('boolean');
      }
    },
  );
});

test('a date that is formatted parses back', () => {
  const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const formats = fc.constantFrom("yyyy-MM-dd'T'HH:mm:ss", "d.M.yyyy (h''mm:ss a)");
  const property = fc.property(dates, formats, (date, format) => {
    expect(parseDate(formatDate(date, format), format)).toBe(Math.floor(date.getTime() / 1000) * 1000);
  });
  fc.assert(property, { seed: 7 });
});
