import { expect, it } from 'vitest';
import { parseJson, repeatedKeys } from '../../src/core/json-file.js';

it.each([
  ['{\n"a": 1,\n}', 'a trailing comma at line 2, before the "}" on line 3'],
  ['{\n"a": [1,\n\n]}', 'a trailing comma at line 2, before the "]" on line 4'],
  ['{\n"a": 1\n"b": 2}', 'a comma is missing before the entry at line 3'],
  ['{\n// note\n"a": 1}', 'no comments, but there is one at line 2'],
  ['{"a": 1,\n/* note */}', 'no comments, but there is one at line 2'],
  ['{\n"a": Hallo\n}', 'Hallo needs double quotes around it at line 2'],
  ['{\na: 1}', 'a needs double quotes around it at line 2'],
  ["{\n'a': 1}", `straight double quotes ("), but there is 'a' at line 2`],
  ['{\n“a”: 1}', 'straight double quotes ("), but there is “a” at line 2'],
  ['{\n\u00a0"a": 1}', 'an invisible character, U+00A0, at line 2'],
  ['{\n"a" 1}', 'a colon is missing at line 2'],
  ['{\n"a": }', 'a value is missing at line 2'],
  ['{\n"a": "b\n}', 'a closing double quote is missing at line 2'],
  ['{\n"a": "C:\\docs"}', 'a backslash must be doubled at line 2'],
  ['{\n"a": "b\tc"}', 'control character must be escaped, as in \\t, in the text at line 2'],
  ['{\n"a": 1.}', 'the number 1. is malformed at line 2'],
  ['{\n"a": 1', 'a closing "}" is missing at line 2'],
  ['{}\n{}', 'more text after its end at line 2'],
  ['```json\n{}\n```', 'a Markdown code fence, which must be removed, at line 1'],
  [' \n', 'it is empty'],
])('names the mistake in %j, and its line', (text, words) => {
  expect(() => parseJson(text, 'a.json')).toThrow(/^a\.json is not valid JSON: /);
  expect(() => parseJson(text, 'a.json')).toThrow(words);
});

it('names the file when brackets nest too deep to follow', () => {
  expect(() => parseJson('['.repeat(100_000), 'a.json')).toThrow('a.json is not valid JSON');
});

it.each([
  ['{"a": {"x": 1}, "b": [{"x": "1:2"}, {"x": 2}]}', []],
  ['{"a": {\n"x": 1,\n"\\u0078": 2}}', [{ key: 'x', line: 3, firstLine: 2 }]],
  ['{"a": 1,\n"a": "\\u003a"}', [{ key: 'a', line: 2, firstLine: 1 }]],
])('finds the repeated keys of %j', (text, expected) => {
  expect(repeatedKeys(text, JSON.parse(text))).toEqual(expected);
});
