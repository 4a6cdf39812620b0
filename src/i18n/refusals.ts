/** The messages of Mullion's HTTP exceptions that have a variable part. An exception holds only the finished English. */
export const REFUSALS = [
  'A field is nested more than {count} levels deep.',
  'Nothing more of the request arrived for {count} seconds.',
  'The body nests past {count} levels.',
  'The field "{name}" is not text in {charset}. If it is a file, give it a filename.',
  'The parameter "{name}" is missing.',
  'The parameter "{name}" must be a list.',
  'The parameter "{name}" must be a number.',
  'The parameter "{name}" must be a whole number.',
  'The parameter "{name}" must be text.',
  'The parameter "{name}" must be true or false.',
  'The request has more than {count} fields.',
  'The request is larger than {count} MB.',
  'The request is larger than {count} bytes.',
  'The request took more than {count} seconds to arrive.',
  'The upload is larger than {count} MB.',
  'The upload is larger than {count} bytes.',
  'This address answers only {methods}.',
  'This address offers only {types}.',
];

/** Narrow, so that a site's own message is not taken for one of these. */
const SHAPES: Record<string, string> = {
  count: '[\\d.]+',
  name: '[^"]*',
  charset: '\\S+',
  methods: '[A-Z, -]+',
  types: '[^ /]+/.+',
};

let patterns: [key: string, pattern: RegExp][] | undefined;

/** The key and the values that a finished message was made from, if it is one of these. */
export function readRefusal(text: string): { key: string; params: Record<string, string> } | undefined {
  patterns ??= REFUSALS.map((key) => {
    const source = key.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, (_, name: string) => `(?<${name}>${SHAPES[name]})`);
    return [key, new RegExp(`^${source}$`)];
  });
  for (const [key, pattern] of patterns) {
    const values = pattern.exec(text)?.groups;
    if (values !== undefined) return { key, params: { ...values } };
  }
  return undefined;
}
