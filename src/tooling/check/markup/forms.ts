import { unlessUnreadable } from '../../../core/code-file.js';
import { isThenable } from '../../../core/maybe-promise.js';
import type { Site } from '../../../server/application/site.js';
import { trimSlashes } from '../../../server/routing/slashes.js';
import type { Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { ControllerOwner } from '../classes/owners.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import type { Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';
import { type Attribute, readTags, type StartTag, VALUE } from './tags.js';

const TOKEN = /_csrf\b|\$csrf\b|csrfToken|X-CSRF-Token/i;
/** An output that may be markup made elsewhere. */
const MAY_BE_MARKUP =
  /csrf|token|hidden|\$content|\bslot|renderSlot|\.content\b|\.raw\(|^(?!\$(?:t|url|asset|attrs|part)\()[\w$]+\(/i;
/** With these, a script sends the form, and may add the token as a header. */
const IS_SCRIPTED = /^(?:data-)?hx-|^(?:on|@|x-on:|v-on:)submit/;

type Range = [start: number, end: number];

/** Finds the forms that are written by hand, are sent by POST, and will be refused for having no CSRF token. */
export class FormChecker {
  private readonly targets = new Map<Reference, ViewFile[]>();
  /** Turbo and htmx send any form with the token in a header, once the page has it. */
  private readonly hasLibrary: boolean;

  constructor(
    private readonly site: Site,
    private readonly controllers: readonly ControllerOwner[],
    private readonly graph: Graph,
  ) {
    for (const [view, { edges }] of graph.views) {
      for (const { reference } of edges.values())
        if (reference && !this.targets.get(reference)?.push(view)) this.targets.set(reference, [view]);
    }
    const mention = (pattern: RegExp): boolean =>
      [...graph.views.keys()].some(({ source }) => pattern.test(source.text));
    this.hasLibrary = mention(/registerCsrfMeta|X-CSRF-Token|csrf-token/) && mention(/\bturbo\b|hx-boost/i);
  }

  check(view: ViewFile, findings: Findings): void {
    // Without controllers, the routes are some other server's, which Mullion does not guard.
    if (!this.site.csrf || this.site.routes.size === 0 || this.hasLibrary) return;
    const { source } = view;
    const tags = view.syntax === 'html' && /<form/i.test(source.text) ? readTags(view) : undefined;
    const ends = [...(tags?.marks.values() ?? [])].flat().filter(({ name, role }) => name === 'form' && role === 'end');
    const forms = (tags?.starts ?? []).flatMap((tag): [StartTag, Range][] => {
      // One that another view closes may get its token there.
      const end = tag.name === 'form' ? ends.find(({ at }) => at > tag.at) : undefined;
      return end === undefined ? [] : [[tag, [tag.at, end.at]]];
    });
    const isInAForm = (at: number): boolean => forms.some(([, [start, end]]) => start <= at && at < end);
    // A variable, a function or an input with a `form` attribute may bring the token in from outside.
    if ([...source.text.matchAll(new RegExp(TOKEN, 'gi'))].some(({ index }) => !isInAForm(index))) return;
    for (const [tag, range] of forms) {
      if (this.needsToken(tag, view) && !this.mayPrintToken(view, range, new Set([view])))
        findings.warn(errors.MULLION_FORM_WITHOUT_TOKEN(), source, tag.at);
    }
  }

  private needsToken({ attributes }: StartTag, view: ViewFile): boolean {
    const find = (wanted: string): Attribute | undefined => attributes.find(({ name }) => name === wanted);
    if (find('method')?.value.trim().toLowerCase() !== 'post') return false;
    if (attributes.some(({ name }) => IS_SCRIPTED.test(name) || name.includes(VALUE))) return false;
    const action = find('action');
    const value = action?.value.trim() ?? '';
    if (value.startsWith(VALUE)) {
      const [node] = [...view.flow.pieces].find(([, piece]) => piece === action!.firstOutput)!;
      const [, route] = /^(?:\$url\(|\[)\s*['"`]([^'"`]*)['"`]/.exec(codeOf(node, view)) ?? [];
      if (route) return !this.isExempt(route);
      // Any other value may be another site's address.
      return /^\$(?:url|request)\b/.test(codeOf(node, view)) && !this.isOwnExempt(view);
    }
    if (/^(?:$|[?#])/.test(value)) return !this.isOwnExempt(view);

    const { urlManager } = this.site.app;
    const origin = urlManager.hostInfo ?? 'http://localhost';
    const isAbsolute = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(value);
    const url = unlessUnreadable(
      () => new URL(value.replace(/^@web/, urlManager.baseUrl).replaceAll(VALUE, '1'), origin),
    );
    if (url === undefined || (isAbsolute && url.origin !== urlManager.hostInfo)) return false;
    if (!isAbsolute && !/^[/@]/.test(value)) return !this.isExempt(url.pathname.slice(1));
    const parsed = unlessUnreadable(() => urlManager.parse({ method: 'POST', url: url.pathname + url.search }));
    if (isThenable(parsed)) void parsed.then(undefined, () => undefined);
    return !isThenable(parsed) && !(parsed && 'route' in parsed && this.isExempt(`/${parsed.route}`));
  }

  /** Whether an action that a route may mean goes without the check. */
  private isExempt(route: string): boolean {
    const ending = `/${trimSlashes(route)}`;
    return [...this.site.routes].some(([name, { controller, id }]) => {
      if (route.startsWith('/') ? `/${name}` !== ending : !`/${name}`.endsWith(ending)) return false;
      const { csrf } = this.controllers.find(({ type }) => type === controller)!;
      return csrf === false || (typeof csrf === 'object' && csrf.except.includes(id));
    });
  }

  /** For a form that is sent to its own page. Which of a controller's actions renders a view is not known. */
  private isOwnExempt(view: ViewFile): boolean {
    const owners = [...(this.graph.views.get(view)?.owners ?? [])];
    return owners.some((owner) => owner?.kind === 'controller' && owner.csrf !== true);
  }

  private mayPrintToken(view: ViewFile, [start, end]: Range, seen: Set<ViewFile>): boolean {
    const { source, script, names, flow, references } = view;
    if (TOKEN.test(source.text.slice(start, end))) return true;
    const isInside = (at: number): boolean => start <= at && at < end;
    for (const [node, piece] of flow.pieces) {
      if (piece.kind !== 'output' || !isInside(piece.at)) continue;
      const isCall = [...names.directives.keys()].some((call) => node.start <= call.start && call.end <= node.end);
      if (!isCall && (piece.raw || MAY_BE_MARKUP.test(codeOf(node, view)))) return true;
    }
    for (const call of names.directives.keys()) {
      if (!isInside(script.sourceOffset(call.start))) continue;
      const reference = call.type === 'CallExpression' ? references.get(call) : undefined;
      const targets = reference?.kind === 'include' && !reference.patterns?.length && this.targets.get(reference);
      // A widget, a block or a directive of the site's may print anything.
      if (!targets) return true;
      for (const target of targets.filter((each) => !seen.has(each)))
        if (this.mayPrintToken(target, [0, Infinity], seen.add(target))) return true;
    }
    return false;
  }
}

function codeOf({ start, end }: Node, { script }: ViewFile): string {
  return script.code.slice(start, end).replace(/^\$\$=\s*/, '');
}
