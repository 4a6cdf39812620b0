import fc from 'fast-check';

const few = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength });
const sometimes = <T>(value: fc.Arbitrary<T>) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, value);

// A small vocabulary, so that rules overlap and requests often match.
const SEGMENTS = [
  ...['a', 'b', 'A', 'ſ', 'é 1', '<N>', '<N>', '<N:\\d+>', '<N:(a|b)>', '<N:a|b/1>', '<N:.+>', '<N:.*>', '<N:[\\w/]+>'],
  ...['<N:[a-z]*>', 'a<N>', '<N:\\d+>b', '<N>-<N>', 'a-<N:.+>.b', '<N:(?!a)\\w+>', '<N:a?b?>'],
];
const HOSTS = ['http://a.test/', '//b.test/', 'https://<sub>.test/', '//<sub:a|b>.test:81/'];

const suffix = fc.constantFrom('', '.b', '/');
const normalize = fc.constantFrom(true, false, { collapseSlashes: false }, { trailingSlash: false });

export const rule = fc
  .record({
    host: sometimes(fc.constantFrom(...HOSTS)),
    segments: few(fc.constantFrom(...SEGMENTS), 0, 3),
    pairs: sometimes(fc.constant('/*')),
    route: fc.constantFrom('x/one', 'x/one', 'x/two', 'y/<p>', '<p>/one'),
    defaults: fc.dictionary(fc.constantFrom('p', 'q', 'r', 'z'), fc.constantFrom('a', 1, ''), { maxKeys: 2 }),
    verbs: sometimes(fc.constantFrom(['GET'], ['POST'])),
    suffix: sometimes(suffix),
    normalize: sometimes(normalize),
    caseSensitive: sometimes(fc.boolean()),
  })
  .map(({ host = '', segments, pairs = '', route, ...options }) => {
    const names = [...'pqrstu'];
    const pattern =
      host + segments.join('/').replace(/<N/g, () => `<${names.shift()}`) + (segments.length ? pairs : '');
    return { pattern, route: pattern.includes('<p') ? route : route.replace('<p>', 'a'), ...options };
  });

export const site = fc.record({
  rules: few(rule, 1, 10),
  suffix: sometimes(suffix),
  normalize: sometimes(normalize),
  baseUrl: sometimes(fc.constant('/base')),
});

export const route = fc.constantFrom('x/one', 'x/one', 'x/two', 'y/a', 'y/1', 'a/one', 'b/1/one');

const awkward = fc.string({ unit: fc.constantFrom(...'ab1/.-%+ ?#\\é\n😀'), maxLength: 4 });
const value = fc.oneof(fc.constantFrom('a', 'b', '1', 'A', '', '.', '..', 'a/b', 'b/1', '%2F'), awkward);
export const params = fc.record({ p: value, q: value, r: value, z: value, sub: value }, { requiredKeys: [] });

const word = fc.constantFrom(
  'a',
  'b',
  '1',
  'A',
  'S',
  'ab',
  '1b',
  'a-1',
  'a.b',
  '1.b',
  '',
  'a%2Fb',
  '%C3%A9%201',
  '\\x',
);
export const path = few(word, 0, 4).map((words) => `/${words.join('/')}`);
export const origin = fc.constantFrom('', 'http://a.test', 'https://b.test', 'http://a.test:81');
export const method = fc.constantFrom('GET', 'POST');

export const many = <T>(item: fc.Arbitrary<T>) => few(item, 25, 25);
