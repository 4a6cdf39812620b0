import { describe, expect, it } from 'vitest';
import { withTagHelpers } from '../../../src/html/tags/tag-helpers.js';
import { createHtmlTag } from '../../../src/html/template.js';
import { render } from '../../support/views.js';

const h = withTagHelpers(createHtmlTag({}, () => {}));
const hostile = `"'><x>`;
const escaped = '&quot;&#39;&gt;&lt;x&gt;';

describe('tag helpers', () => {
  it.each<[() => unknown, string]>([
    [() => h.tag('h2', hostile, { class: ['a', { b: true }] }), `<h2 class="a b">${escaped}</h2>`],
    [() => h.tag('p', h.raw('<b>x</b>')), '<p><b>x</b></p>'],
    [() => h.tag('my-card'), '<my-card></my-card>'],
    [() => h.tag('hr', null, { hidden: true }), '<hr hidden>'],
    [() => h.tag('p', 0, { [hostile]: 1, data: { userId: 7 } }), '<p data-user-id="7">0</p>'],
    [() => h.tag('form', '', { action: 'javascript:x' }), '<form action="about:invalid#blocked"></form>'],
    [() => h.a('<Home>', '/?a=1&b=2', { rel: 'home' }), '<a href="/?a=1&amp;b=2" rel="home">&lt;Home&gt;</a>'],
    [() => h.a('x', ' JavaScript:alert(1)'), '<a href="about:invalid#blocked">x</a>'],
    [() => h.a('x', new URL('https://example.test/a')), '<a href="https://example.test/a">x</a>'],
    [() => h.a('x'), '<a>x</a>'],
    [() => h.mailto('a@b.test'), '<a href="mailto:a@b.test">a@b.test</a>'],
    [() => h.mailto('Me', 'a@b.test?bcc=c'), '<a href="mailto:a@b.test%3Fbcc%3Dc">Me</a>'],
    [() => h.img('/a.png'), '<img src="/a.png" alt="">'],
    [() => h.img('/a.png', { alt: hostile }), `<img src="/a.png" alt="${escaped}">`],
    [() => h.ul(['<', h.raw('<i>b</i>')]), '<ul><li>&lt;</li><li><i>b</i></li></ul>'],
    [() => h.ol(new Set([1]), { start: 3 }), '<ol start="3"><li>1</li></ol>'],
    [() => h.label('Name', 'n'), '<label for="n">Name</label>'],
    [() => h.button('Go'), '<button type="button">Go</button>'],
    [() => h.submitButton('Go', { name: 'b' }), '<button type="submit" name="b">Go</button>'],
    [() => h.resetButton('No'), '<button type="reset">No</button>'],
    [() => h.input('date', 'd'), '<input type="date" name="d">'],
    [() => h.textInput(hostile, hostile), `<input type="text" name="${escaped}" value="${escaped}">`],
    [() => h.hiddenInput('on', false), '<input type="hidden" name="on" value="false">'],
    [() => h.passwordInput('p', null, { required: true }), '<input type="password" name="p" required>'],
    [() => h.fileInput('f', null, { accept: 'image/*' }), '<input type="file" name="f" accept="image/*">'],
    [() => h.textarea('t', '\n</textarea>'), '<textarea name="t">\n\n&lt;/textarea&gt;</textarea>'],
    [() => h.textarea('t', h.raw('</textarea>')), '<textarea name="t">\n&lt;/textarea></textarea>'],
    [() => h.checkbox('c', '0'), '<input type="checkbox" name="c" value="1">'],
    [() => h.radio('r', true, { value: 0 }), '<input type="radio" name="r" value="0" checked>'],
    [
      () => h.checkbox('c', 1, { label: '<Yes>', uncheck: 0, disabled: true }),
      '<input type="hidden" name="c" value="0" disabled><label><input type="checkbox" name="c" value="1" checked disabled> &lt;Yes&gt;</label>',
    ],
    [() => h.options(2, [1, 2]), '<option value="1">1</option><option value="2" selected>2</option>'],
    [() => h.options(null, ['']), '<option value=""></option>'],
    [() => h.options('7', new Map([[7, hostile]])), `<option value="7" selected>${escaped}</option>`],
    [() => h.options([], [{ value: 'a', label: 'A', disabled: true }]), '<option value="a" disabled>A</option>'],
    [() => h.options('a', { G: { a: 'A' } }), '<optgroup label="G"><option value="a" selected>A</option></optgroup>'],
    [
      () => h.options(null, [{ label: 'G', choices: ['a'], disabled: true }]),
      '<optgroup label="G" disabled><option value="a">a</option></optgroup>',
    ],
    [
      () => h.select('s', null, { a: 'A' }, { prompt: 'Pick', id: 'i' }),
      '<select name="s" id="i"><option value="">Pick</option><option value="a">A</option></select>',
    ],
    [
      () => h.select('s', new Set(['a']), ['a'], { multiple: true, unselect: '' }),
      '<input type="hidden" name="s" value=""><select name="s[]" multiple><option value="a" selected>a</option></select>',
    ],
    [
      () => h.checkboxList('t[]', [1], { 1: 'One' }, { legend: 'Tags', unselect: '', class: 'c' }),
      '<input type="hidden" name="t" value=""><fieldset class="c"><legend>Tags</legend><label><input type="checkbox" name="t[]" value="1" checked> One</label>\n</fieldset>',
    ],
    [
      () => h.radioList('r', 'b', ['a'], { inputAttributes: { required: true } }),
      '<fieldset><label><input type="radio" name="r" value="a" required> a</label>\n</fieldset>',
    ],
  ])('%s', (make, expected) => {
    expect(String(make())).toBe(expected);
  });

  it.each<[() => unknown, string]>([
    [() => h.tag('script', 'x'), 'MULLION_BAD_TAG_NAME'],
    [() => h.tag('p onclick=x'), 'MULLION_BAD_TAG_NAME'],
    [() => h.tag('br', { class: 'a' }), 'MULLION_VOID_ELEMENT'],
    [() => h.options(null, undefined as any), 'MULLION_BAD_CHOICES'],
    [() => h.options(null, [{ id: 1 }]), 'MULLION_BAD_CHOICES'],
  ])('refuses %s', (make, code) => {
    expect(make).toThrow(expect.objectContaining({ code }));
  });

  it("follows the site's escaping options, and waits for promises", async () => {
    const template = `<%= $html.a(later, 'geo:1,2') %><%= $html.textInput('n', later) %>`;
    expect(await render(template, { later: Promise.resolve('<') }, {}, { urlSchemes: ['geo'] })).toBe(
      '<a href="geo:1,2">&lt;</a><input type="text" name="n" value="&lt;">',
    );
  });

  it('reports a blocked value', () => {
    const warnings: string[] = [];
    withTagHelpers(createHtmlTag({}, (message) => warnings.push(message))).a('x', 'javascript:1');
    expect(warnings).toEqual([expect.stringContaining('Blocked')]);
  });
});
