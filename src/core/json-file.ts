import type * as Jsonc from 'jsonc-parser';
import { causedBy, errors } from './errors.js';
import { onFirstUse } from './on-first-use.js';

export interface RepeatedKey {
  key: string;
  line: number;
  firstLine: number;
}

const STRICT = { disallowComments: true, allowTrailingComma: false };

const MISTAKES: Record<string, string> = {
  CommaExpected: 'a comma is missing before the entry',
  ColonExpected: 'a colon is missing',
  ValueExpected: 'a value is missing',
  PropertyNameExpected: 'a key in double quotes is missing',
  CloseBraceExpected: 'a closing "}" is missing',
  CloseBracketExpected: 'a closing "]" is missing',
  EndOfFileExpected: 'there is more text after its end',
  InvalidCommentToken: 'JSON allows no comments, but there is one',
  UnexpectedEndOfString: 'a closing double quote is missing',
  InvalidEscapeCharacter: 'a backslash must be doubled',
  InvalidUnicode: '\\u needs four hexadecimal digits',
  InvalidCharacter: 'a tab or another control character must be escaped, as in \\t, in the text',
};

/** Only a file with a mistake pays for loading it. */
export const jsonc = onFirstUse<typeof Jsonc>('jsonc-parser');

/** Parses a JSON file's text. The error for a malformed one names the file, the mistake and its line. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw causedBy(errors.MULLION_BAD_JSON(file, firstMistake(text) ?? (error as Error).message), error);
  }
}

function firstMistake(text: string): string | undefined {
  if (text.trim() === '') return 'it is empty at line 1. Write {} for no entries.';
  const { visit, printParseErrorCode } = jsonc();
  let mistake: string | undefined;
  let comma = { end: -1, line: 0 };
  const onSeparator = (separator: string, offset: number, _length: number, row: number): void => {
    if (separator === ',') comma = { end: offset + 1, line: row + 1 };
  };
  const onError = (code: Jsonc.ParseErrorCode, offset: number, length: number, row: number): void => {
    if (mistake !== undefined) return;
    const token = text.slice(offset, offset + Math.min(length, 40));
    const isTrailing = /^[}\]]$/.test(token) && comma.end !== -1 && text.slice(comma.end, offset).trim() === '';
    mistake = isTrailing
      ? `there is a trailing comma at line ${comma.line}, before the "${token}" on line ${row + 1}. Remove the comma.`
      : `${MISTAKES[printParseErrorCode(code)] ?? describeStray(token)} at line ${row + 1}.`;
  };
  try {
    visit(text, { onSeparator, onError }, STRICT);
  } catch {
    // The parser recurses, so brackets that nest thousands deep overflow the stack.
  }
  return mistake;
}

function describeStray(token: string): string {
  if (/^[\s\p{Cf}\p{Cc}]/u.test(token)) {
    const code = token.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    return `there is an invisible character, U+${code},`;
  }
  if (token.startsWith('```')) return 'there is a Markdown code fence, which must be removed,';
  if (/^['‘’“”„«»`]/.test(token)) return `text needs straight double quotes ("), but there is ${token}`;
  return /^[-+.\d]/.test(token) ? `the number ${token} is malformed` : `${token} needs double quotes around it`;
}

/** The keys that an object has again, whose earlier values are lost. `value` is what `text` was parsed to. */
export function repeatedKeys(text: string, value: unknown): RepeatedKey[] {
  // A lost entry takes its colon with it.
  if (text.split(':').length === JSON.stringify(value).split(':').length && !/\\u003a/i.test(text)) return [];
  const repeated: RepeatedKey[] = [];
  const objects: Map<string, number>[] = [];
  jsonc().visit(text, {
    onObjectBegin: () => void objects.push(new Map()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(key, _offset, _length, row) {
      const lines = objects.at(-1)!;
      const firstLine = lines.get(key);
      if (firstLine === undefined) lines.set(key, row + 1);
      else repeated.push({ key, line: row + 1, firstLine });
    },
  });
  return repeated;
}
