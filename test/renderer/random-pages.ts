import fc from 'fast-check';

// Random pages, each of which can be spelt in two ways. In one, every call has a literal name and props and is printed
// where it stands, which takes the fast path. In the other, props are spread and each result is a value first.

export type Tree =
  | { kind: 'text'; text: string }
  | { kind: 'value'; form: number; value: string; wait: number }
  | { kind: 'fail'; form: number }
  | { kind: 'leaf'; name: string; form: number; value: string; body: Tree[] | undefined }
  | { kind: 'title'; text: string | undefined }
  | { kind: 'widget'; name: string; wait: number; view: Tree[]; body: Tree[] | undefined; slot: Tree[] | undefined }
  | { kind: 'inject' | 'callback' | 'fromCode'; wait: number }
  | { kind: 'provide'; value: string; inside: Tree[] }
  | { kind: 'add'; form: number; inside: Tree[] }
  | { kind: 'boundary' | 'slots'; wait: number; inside: Tree[]; other: Tree[] }
  | { kind: 'include' | 'try' | 'cache' | 'block' | 'capture' | 'await' | 'repeat'; inside: Tree[] };

const WIDGETS = ['Plain', 'OwnRun', 'Slow', 'Loose', 'Waiting', 'Framed', 'Keeper'];
/** Their views only print values, so they have a path of their own. */
const LEAVES = ['Tag', 'Chip', 'Named', 'Getter', '@partial'];
const LEAF = `<b class="<%= item ? 'a&b' : '' %>"><%= item.text %></b><%= $content ?? '' %>`;
const VIEW = '<%= this.id %>:<%= label %>(<%= $content %>|<%= this.slots.side %>|<% include(view) %>)';

/** `pace` says how many turns of the event loop each wait takes. */
export function siteFor(Widget: any, pace = (wait: number) => wait) {
  const pause = (wait: number, value?: unknown) => turns(pace(wait), value);
  class Plain extends Widget {
    static assets = { css: ['/plain.css'] };
    label = '';
    view = '';
    wait = 0;
  }
  class OwnRun extends Plain {
    run() {
      return this.render('plain');
    }
  }
  class Slow extends Plain {
    async run() {
      await pause(this.wait);
      return this.render('plain');
    }
  }
  /** The bodies that widgets have kept, each with what it read as at the time. */
  const kept: [unknown, string][] = [];
  class Keeper extends Plain {
    run() {
      kept.push([this.content, String(this.content)]);
      return this.content.isEmpty ? 'empty' : this.content;
    }
  }
  class Tag extends Widget {
    static assets = { css: ['/tag.css'] };
    item = null;
  }
  class Getter extends Tag {
    get more() {
      return this.render('named');
    }
  }
  class Provider extends Widget {
    value = '';
    init() {
      this.page.provide('tone', this.value);
    }
    run() {
      return this.content;
    }
  }
  class Lister extends Widget {
    static slots = { row: { required: true }, note: { many: true } };
    wait = 0;
    async run() {
      await pause(this.wait);
      return this.render('lister');
    }
  }
  class Maker extends Widget {
    wait = 0;
    async run() {
      await pause(this.wait);
      return this.widget('Toned', { wait: this.wait });
    }
  }
  const files = {
    'widgets/Toned.eta': "<% if (wait > 1) await pause(wait) %><%= this.id %>=<%= $page.inject('tone', '-') %>",
    'widgets/views/lister.eta':
      "<% for (const n of [1, 2]) { %><%= this.renderSlot('row', { n }) %><% } %>" +
      "<% for (const note of this.slotList('note')) { %><%= note.props.n %><%= note.content %><% } %>",
    'views/partial.eta': LEAF,
    'widgets/views/tag.eta': LEAF,
    'widgets/views/getter.eta': `<%= this.more %>${LEAF}`,
    'widgets/views/named.eta': "<% widget('Named', { item }) %>",
    'widgets/Chip.eta': LEAF,
    'widgets/Named.eta': `<%= this.id %>${LEAF}`,
    'views/layouts/main.eta':
      "<head><title><%= $page.title %></title></head><%= block('side', 'default') %><%= $content %>",
    'views/layouts/frame.eta': '{<%= $content %>}',
    'widgets/views/plain.eta': VIEW,
    'widgets/Loose.eta': VIEW,
    'widgets/Waiting.eta': `before<% await pause(wait) %>${VIEW}`,
    'widgets/Framed.eta': `<% layout('frame') %>${VIEW}`,
  };
  return {
    files,
    kept,
    options: {
      widgets: { Plain, OwnRun, Slow, Keeper, Tag, Getter, Provider, Lister, Maker },
      globals: { pause, refuse },
    },
  };
}

/** Waits for some turns of the event loop. */
async function turns(count: number, value?: unknown) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
  return value;
}

/** A promise that rejects soon, and that a page need not use. */
function refuse() {
  const refusal = turns(1).then(() => Promise.reject(new Error('Refused')));
  refusal.catch(() => {});
  return refusal;
}

const WORDS = ['a', ' ', '<b>', '&', '"', "'", 'é', 'ж', '中', '😀', '\x7f', 'javascript:', '/'];
const text = fc
  .tuple(fc.array(fc.constantFrom(...WORDS), { maxLength: 5 }), fc.constantFrom(1, 1, 1, 1, 7, 90, 1500))
  .map(([words, times]) => words.join('').repeat(times));
const wait = fc.nat(3);

export const trees = fc.letrec<{ tree: Tree; list: Tree[] }>((tie) => ({
  list: fc.array(tie('tree'), { maxLength: 4 }),
  tree: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    { weight: 4, arbitrary: fc.record({ kind: fc.constant('text' as const), text }) },
    { weight: 6, arbitrary: fc.record({ kind: fc.constant('value' as const), form: fc.nat(5), value: text, wait }) },
    { weight: 1, arbitrary: fc.record({ kind: fc.constant('fail' as const), form: fc.nat(9) }) },
    {
      weight: 5,
      arbitrary: fc.record({
        kind: fc.constant('leaf' as const),
        name: fc.constantFrom(...LEAVES),
        form: fc.nat(11),
        value: text,
        body: fc.option(tie('list'), { nil: undefined, freq: 2 }),
      }),
    },
    {
      weight: 2,
      arbitrary: fc.record({
        kind: fc.constant('title' as const),
        text: fc.constantFrom('A', 'B', 'C', undefined, undefined),
      }),
    },
    {
      weight: 5,
      arbitrary: fc.record({
        kind: fc.constant('widget' as const),
        name: fc.constantFrom(...WIDGETS),
        wait,
        view: tie('list'),
        body: fc.option(tie('list'), { nil: undefined, freq: 2 }),
        slot: fc.option(tie('list'), { nil: undefined, freq: 2 }),
      }),
    },
    {
      weight: 5,
      arbitrary: fc.record({
        kind: fc.constantFrom('include', 'try', 'try', 'cache', 'block', 'capture', 'await', 'repeat'),
        inside: tie('list'),
      }),
    },
    { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom('inject', 'inject', 'callback', 'fromCode'), wait }) },
    {
      weight: 2,
      arbitrary: fc.record({
        kind: fc.constant('provide'),
        value: fc.constantFrom('p', 'q', 'r'),
        inside: tie('list'),
      }),
    },
    { weight: 4, arbitrary: fc.record({ kind: fc.constant('add'), form: fc.nat(4), inside: tie('list') }) },
    {
      weight: 4,
      arbitrary: fc.record({
        kind: fc.constantFrom('boundary', 'boundary', 'slots'),
        wait,
        inside: tie('list'),
        other: tie('list'),
      }),
    },
  ),
})).list;

/** Defines the page's templates under names that start with `name`, and returns the source of its view. */
export function spell(page: Tree[], isFast: boolean, name: string, define: (name: string, source: string) => void) {
  let count = 0;
  const print = (call: string) => (isFast ? `<% ${call} %>` : `<% { const result = ${call} %><%= result %><% } %>`);
  const list = (trees: Tree[]) => trees.map(one).join('');
  const body = (trees: Tree[]) => `() => { %>${list(trees)}<% }`;
  const view = (source: string) => {
    const own = `@${name}-${count++}`;
    define(own, source);
    return `'${own}'`;
  };

  function one(tree: Tree): string {
    switch (tree.kind) {
      case 'text':
        return tree.text;
      case 'value': {
        const known = JSON.stringify(tree.value);
        const value = tree.wait < 2 ? known : `pause(${tree.wait}, ${known})`;
        return [
          `<%= ${value} %>`,
          `<%~ ${value} %>`,
          `<i title="<%= ${value} %>"></i>`,
          `<a href="<%= ${value} %>"></a>`,
          `<a href="<%= ${value} %><%= ${known} %>"></a>`,
          `<% for (const half of ${known}.slice(0, 9).split('')) { %><%= half %><% } %>`,
        ][tree.form];
      }
      case 'fail':
        return (
          [
            '<%= pause(1).then(() => missing) %>',
            '<%= missing %>',
            print(`include(${view('lost<a href="<%= "a" %><%= missing %>">')})`),
            print(`include(${view("lost<% beginWidget('Loose') %>open")})`),
          ][tree.form] ?? `<% try { %>${one({ kind: 'fail', form: 1 + (tree.form % 3) })}<% } catch { %>caught<% } %>`
        );
      case 'title':
        return tree.text === undefined ? '[<%= $page.title %>]' : `<% $page.title = '${tree.text}' %>`;
      case 'widget': {
        const props = `{ label: 'é<', view: ${view(list(tree.view))}, wait: ${tree.wait} }`;
        const args = `'${tree.name}', ${isFast ? props : `{ ...${props} }`}`;
        if (tree.body === undefined) return print(`widget(${args})`);
        const slot = tree.slot === undefined ? '' : `<% slot('side', ${body(tree.slot)}) %>`;
        return `<% beginWidget(${args}) %>${list(tree.body)}${slot}${print('endWidget()')}`;
      }
      case 'leaf': {
        const known = JSON.stringify(tree.value);
        const later = `{ text: pause(1, ${known}) }`;
        const item = ['null', '{ text: refuse() }', later, later][tree.form] ?? `{ text: ${known} }`;
        const props = isFast ? `{ item: ${item} }` : `{ ...{ item: ${item} } }`;
        if (tree.name === '@partial') return print(`include('/partial', ${props})`);
        if (tree.body === undefined) return print(`widget('${tree.name}', ${props})`);
        return `<% beginWidget('${tree.name}', ${props}) %>${list(tree.body)}${print('endWidget()')}`;
      }
      case 'inject':
        return isFast
          ? `<widget:Toned wait="<%= ${tree.wait} %>" />`
          : print(`widget('Toned', { wait: ${tree.wait} })`);
      case 'callback':
        return `<%= pause(${tree.wait}).then(() => widget('Toned', { wait: 0 })) %>`;
      case 'fromCode':
        return print(`widget('Maker', { wait: ${tree.wait} })`);
      case 'provide':
        if (isFast) return `<widget:Provider value="${tree.value}">${list(tree.inside)}</widget:Provider>`;
        return print(`widget('Provider', { value: '${tree.value}' }, ${body(tree.inside)})`);
      case 'add': {
        const inside = list(tree.inside);
        return [
          `<% appendBlock('side', () => { %>${inside}<% }) %>`,
          `<% appendBlock('side', () => { %>${inside}<% }, { key: 'once' }) %>`,
          `<% prependBlock('side', () => { %>${inside}<% }) %>`,
          `<% block('side', () => { %><%= block('side') %>${inside}<% }) %>`,
          `<% block('side', () => { %>${inside}<%= parentBlock() %><% }) %>`,
        ][tree.form];
      }
      case 'boundary': {
        const failure = tree.wait < 2 ? '' : `<%= pause(${tree.wait}).then(() => missing${count++}) %>`;
        const fallback = `(error) => { %><%= error.message.slice(0, 20) %>${list(tree.other)}<% }`;
        return print(`boundary({ fallback: ${fallback} }, () => { %>${failure}${list(tree.inside)}<% })`);
      }
      case 'slots': {
        const [row, note] = [`<%= n %>${list(tree.inside)}`, list(tree.other)];
        if (isFast) {
          const notes = `<slot:note n="a">${note}</slot:note><slot:note n="b" />`;
          return `<widget:Lister wait="<%= ${tree.wait} %>"><slot:row let="n">${row}</slot:row>${notes}</widget:Lister>`;
        }
        const notes = `slot('note', { n: 'a' }, () => { %>${note}<% }); slot('note', { n: 'b' })`;
        return `<% beginWidget('Lister', { wait: ${tree.wait} }); slot('row', ({ n }) => { %>${row}<% }); ${notes} %>${print('endWidget()')}`;
      }
      case 'include':
        return print(`include(${view(list(tree.inside))})`);
      case 'await':
        return print(`include(${view(`<% await pause(1) %>${list(tree.inside)}`)})`);
      case 'try':
        return `<% try { %>${list(tree.inside)}<% } catch { %>caught<% } %>`;
      case 'cache':
        return `<% cache('${name}-${count++}', ${body(tree.inside)}) %>`;
      case 'block':
        return `<% block('side', ${body(tree.inside)}) %>`;
      case 'capture':
        return `<%~ captureAsync(${body(tree.inside)}) %>`;
      case 'repeat':
        return `<% for (const _ of [1, 2, 3]) { %>${list(tree.inside)}<% } %>`;
    }
  }
  return list(page);
}
