import { words } from './elements.js';

/** Alpine's directives that take an expression, and those of its official plugins. */
const ALPINE_CODE = words(
  'data init show bind on text html model modelable for effect if id intersect trap resize anchor sort',
);

/** Alpine reads these only under a prefix of the site's choice, and they are likelier to be a site's own data. */
const USUAL_DATA = words('data-x-id data-x-sort data-x-anchor data-x-resize');

/**
 * The attributes in which htmx 2, htmx 4, their extensions, Alpine, Vue and Turbo can run a value, by type. A test
 * compares them with the libraries' source.
 */
export const LIBRARY_ATTRIBUTES = {
  script: `@* :* v-* hx-on* hx-live* hx-vars include-vals data-include-vals
    x-data x-init x-show* x-bind* x-on* x-text x-html x-model* x-for x-effect x-if x-id
    x-intersect* x-trap* x-resize* x-anchor* x-sort* x-mask:dynamic* x-mask:function*`,
  json: 'hx-vals hx-headers hx-request',
  request: `hx-get hx-post hx-put hx-patch hx-delete hx-query hx-action hx-sse:connect hx-ws:connect
    hx-multipart:connect sse-connect ws-connect data-sse-connect data-ws-connect`,
  url: 'hx-push-url hx-replace-url',
  trigger: 'hx-trigger hx-multipart:close',
  handlers: 'hx-on',
  question: 'hx-confirm',
  appendedQuestion: 'hx-confirm:append',
  config: 'hx-config hx-boost hx-status*',
  markup: 'data-turbo-submits-with',
  // Here Turbo sets the value, and not the markup.
  text: 'input>data-turbo-submits-with',
};

/** An attribute's name without the prefix and the modifiers that do not change how a library reads its value. */
export function baseName(name: string): string {
  if (name.startsWith('hx-') || name.startsWith('data-hx-')) return htmxName(name.replace(/^data-/, ''));
  if (USUAL_DATA.has(name)) return name;
  // This is how Alpine finds a directive. `data-x-` is the prefix that its manual offers for valid HTML.
  const directive = /^(?:data-)?x-([^:^.]+)\b/.exec(name)?.[1];
  return directive !== undefined && ALPINE_CODE.has(directive) ? `x-${directive}` : name;
}

/** htmx 4's `metaCharacter` setting lets a site write any sign in place of the colon. */
function htmxName(name: string): string {
  if (/^hx-on[\W_]/.test(name)) return name;
  const base = name.replace(/(?:[\W_]inherited)?(?:[\W_]append)?$/, '');
  if (base === 'hx-confirm' && name.endsWith('append')) return 'hx-confirm:append';
  return base.replace(/^(hx-(?:sse|ws|multipart))[\W_]/, '$1:');
}
