import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MullionError } from '../../../src/core/errors.js';
import { explore } from '../../../src/html/context/explore.js';
import type { Flow, OutputFlow, ScopeFlow, Step, TextFlow } from '../../../src/html/context/flow.js';
import { planEscaping } from '../../../src/html/context/plan.js';
import { EscapingRules } from '../../../src/html/rules.js';
import { failure } from '../../support/site.js';
import { FRAGMENTS } from '../awkward.js';

const text = (text: string, at = 0): TextFlow => ({ kind: 'text', text, at });
const output = (at = 0): OutputFlow => ({ kind: 'output', raw: false, at });
const sequence = (...steps: Flow[]): Flow => ({ kind: 'sequence', steps });
const maybe = (...steps: Flow[]): Flow => ({ kind: 'branch', arms: [sequence(...steps), sequence()], at: 0 });
const loop = (...steps: Flow[]): Flow => ({ kind: 'loop', body: sequence(...steps), at: 0 });
const document = (steps: Flow[]): Flow => ({ kind: 'document', body: { kind: 'sequence', steps }, at: 0 });
const plan = (...steps: Flow[]) => planEscaping(document(steps), 'html', {});

function show(step: Step) {
  if (step.kind === 'markup') return step.text;
  return `{${step.kind === 'landmark' ? step.name : step.kind}}`;
}

/** The steps for markup in which each `$` is an output. */
function stepsOf(source: string) {
  const nodes = source.split(/(\$)/).map((piece) => (piece === '$' ? output() : text(piece)));
  const planned = plan(...nodes);
  return nodes.flatMap((node) => planned.steps(node).map(show)).join('');
}

describe('landmarks', () => {
  test('mark the head and the body', () => {
    expect(stepsOf('<head></HEAD ><body class="$>">a</body>')).toBe(
      '<head>{headEnd}</HEAD ><body class="{value}>">{bodyStart}a{bodyEnd}</body>',
    );
  });

  test.each([
    '<!-- </head><body></body> -->',
    '<script>"</head><body></body>"</script>',
    '<a title="</head><body></body>">',
    '<title></head><body></title><textarea></body></textarea><noscript></body></noscript>',
    '<iframe srcdoc="<body></body>"></iframe>',
    '</header><tbody></tbody>',
  ])('are not in %s', (source) => {
    expect(stepsOf(source)).toBe(source.replace('<script>', '<script{nonce}>'));
  });
});

test.each([
  '<a href="$">',
  '<a href="/posts/$?a=$">',
  '<a href="$/a/$">',
  '<a class="$ $">',
  '<input$>',
  '<meta content="$">',
])('%s needs no group', (source) => {
  expect(stepsOf(source)).toBe(source.replaceAll('$', '{value}'));
});

test('a value that several outputs decide is one group', () => {
  expect(stepsOf('<a href=$$>')).toBe('<a href="{open}{value}{value}{close}">');
});

test.each([
  ['xml', 'text'],
  ['txt', 'raw'],
] as const)('in %s a value is printed as %s wherever it is', (syntax, escape) => {
  const value = output();
  const planned = planEscaping(document([text('<script>// '), value]), syntax, {});
  expect(planned.steps(value)).toEqual([{ kind: 'value', escape }]);
});

test('contexts differ where escaping does', () => {
  // prettier-ignore
  const places = [['<svg>', ''], ['<title>', '</title>'], ['<textarea>', '</textarea>'], ['<!--', '-->'], ['<a', '>'], ['<a ', '>'],
    ['<a b="', '">'], ["<a b='", "'>"], ['<a href="', '">'], ['<a href="/', '">'], ['<a href="/a', '">'], ['<a href="?', '">'],
    ['<a onclick="', '">'], ['<script>', '</script>'], ['<script>"', '"</script>'], ['<script>`', '`</script>'],
    ['<script type="text/template">', '</script>'], ['<style>', '</style>']];
  const contexts = places.map(([before, after]) => {
    const probe = { kind: 'probe', at: 0 } as const;
    return plan(text(before), probe, text(after)).context(probe);
  });
  expect(contexts[0]).toBe('text');
  expect(new Set(contexts).size).toBe(places.length);
});

test('an error has the position of the output, or of what was left open', async () => {
  expect((await failure(() => plan(text('<script>//'), output(7), text('\n</script>')))).at).toBe(7);
  expect((await failure(() => plan(text('<p><!-- a', 10), output(20)))).at).toBe(13);
});

test('a node that nothing reaches has steps, and does not disturb the others', () => {
  const [dead, value] = [output(), output()];
  const planned = plan(text('<script>'), maybe({ kind: 'stop' }, dead), value, text('</script>'));
  expect(planned.steps(dead)).toEqual([
    { kind: 'value', escape: 'text', mayBeFirst: false, inCodeTag: false, hasIntegrity: false },
  ]);
  expect(planned.context(value)).toBe('code in <script>');
});

describe('the work grows with the template alone', () => {
  const times = (count: number, make: () => Flow) => Array.from({ length: count }, make);
  const shapes: Record<string, (count: number) => Flow[]> = {
    attributes: (count) => [text('<a'), ...times(count, () => maybe(text(' href="'), output(), text('"'))), text('>')],
    classes: (count) => [text('<a class="'), ...times(count, () => maybe(text(' a'), output())), text('">')],
    wrappers: (count) => times(count, () => sequence(maybe(text('<svg>')), output(), maybe(text('</svg>')))),
    blocks: (count) => [
      text('<script>'),
      ...times(count, () => maybe(text('if (a) { b('), output())),
      text('</script>'),
    ],
    'nested loops': (count) => {
      const nest = times(count, output).reduce((inner, value) => loop(text('/'), value, inner));
      return [text('<a href="'), nest, text('">')];
    },
  };

  test.each(Object.keys(shapes))('%s', (name) => {
    const flow = document(shapes[name](5000));
    const { visits } = explore(flow, new EscapingRules({}));
    expect(Math.max(...Array.from(visits.values(), (ways) => ways.length))).toBeLessThanOrEqual(8);
    expect(() => planEscaping(flow, 'html', {})).not.toThrow();
  });

  test('past a limit, it is refused', async () => {
    const names = Array.from({ length: 40 }, (_, index) => maybe(text(`a${index}`)));
    const error = await failure(() => plan(text('<a '), ...names, text('="'), output(), text('">')));
    expect(error.code).toBe('MULLION_UNSAFE_PLACE');
  });
});

test('any flow either plans, keeping its text, or gives an error with a position', () => {
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...FRAGMENTS) },
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const { flow } = fc.letrec<{ flow: Flow }>((tie) => ({
    flow: fc.oneof(
      { maxDepth: 5 },
      fc.array(piece, { maxLength: 4 }).map((pieces) => text(pieces.join(''))),
      fc.record({
        kind: fc.constant('output' as const),
        raw: fc.boolean(),
        call: fc.constantFrom(undefined, '$attrs'),
        at: fc.nat(),
      }),
      fc.array(tie('flow'), { maxLength: 5 }).map((steps) => sequence(...steps)),
      fc.array(tie('flow'), { maxLength: 3 }).map((arms): Flow => ({ kind: 'branch', arms, at: 0 })),
      tie('flow').map((body) => loop(body)),
      fc.tuple(tie('flow'), tie('flow')).map(([first, second]) => {
        const scope: ScopeFlow = { kind: 'scope', body: first, at: 0 };
        scope.body = sequence(first, maybe({ kind: 'jump', to: scope, at: 0 }), maybe({ kind: 'stop' }), second);
        return scope;
      }),
    ),
  }));
  const outcomes = new Set<string>();
  const attempt = (root: Flow) => {
    try {
      return planEscaping(root, 'html', {});
    } catch (error) {
      return error as Error;
    }
  };
  fc.assert(
    fc.property(fc.array(flow, { maxLength: 6 }), (steps) => {
      const result = attempt(document(steps));
      outcomes.add(result instanceof MullionError ? result.code : 'planned');
      if (result instanceof Error) return result instanceof MullionError && typeof (result as any).at === 'number';
      const unquoted = (markup: string) => markup.replace(/"|&quot;/g, '');
      return steps.every((node) => {
        if (node.kind !== 'text' && node.kind !== 'output') return true;
        const made = result.steps(node);
        if (node.kind === 'output') return made.filter((step) => step.kind === 'value').length === 1;
        return unquoted(made.map((step) => (step.kind === 'markup' ? step.text : '')).join('')) === unquoted(node.text);
      });
    }),
    { seed: 3, numRuns: 2000 },
  );
  expect(outcomes.size).toBe(4);
});
