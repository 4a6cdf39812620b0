import type { ArrayExpression, CallExpression, TaggedTemplateExpression } from 'acorn';
import { isRouteValue } from '../../../core/url-values.js';
import type { EscapingOptions, Syntax } from '../../../html/context/flow.js';
import { planEscaping } from '../../../html/context/plan.js';
import { EscapingRules, urlFormOf } from '../../../html/rules.js';
import type { FlowBuilder } from '../../../view/compiler/analysis/flow.js';
import type { Names } from '../../../view/compiler/analysis/scope.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import type { Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { Literal } from '../reference.js';
import { endsAtUrl, URL_ARGUMENTS } from '../url-places.js';
import { engineName, keyOf, literalsIn } from './references.js';

const TAKES_ATTRIBUTES = /^(?:\$attrs|\$part|\$html\.\w+|\$page\.registerLink)$/;
const WIDGET_CALLS = ['widget', 'beginWidget', 'dynamic', 'this.widget', 'this.beginWidget'];
const LINK_PROPS = ['url', 'route', 'currentUrl'];
/** What another widget does with a list is not known. */
const URL_PROPS = new Map([
  ['ActiveForm', ['action']],
  ['Breadcrumbs', LINK_PROPS],
  ['Captcha', ['route']],
  ['LinkPager', ['url']],
  ['Menu', LINK_PROPS],
]);

interface Parsed {
  script: Script;
  names: Names;
  flow: FlowBuilder;
  syntax: Syntax;
}

/** The routes that a template spells out where a URL is taken, as in `href="<%= ['post/view', { id }] %>"`. */
export function findRouteValues({ script, names, flow, syntax }: Parsed, options: EscapingOptions): Literal[] {
  const { tree } = script;
  const rules = new EscapingRules(options);
  let plan: ReturnType<typeof planEscaping> | undefined;
  const calleeOf = (call: CallExpression): string => names.directives.get(call)?.name ?? engineName(call.callee, names);

  /** The largest expression that a node may be the value of. */
  const whole = (node: Node): Node => {
    const parent = tree.parent(node);
    const passesOn =
      (parent.type === 'ConditionalExpression' && parent.test !== node) ||
      parent.type === 'LogicalExpression' ||
      (parent.type === 'ArrowFunctionExpression' && parent.body === node);
    return passesOn ? whole(parent) : node;
  };

  const isUrlProperty = (property: Node): boolean => {
    const key = keyOf(property) ?? '';
    const keys: string[] = [];
    let up = tree.parent(property);
    for (; /^(?:Object|Array|Logical|Conditional)Expression$|^Property$/.test(up.type); up = tree.parent(up))
      keys.push(keyOf(up) ?? '');
    const isUrlAttribute = urlFormOf(rules.typeOf('', key.toLowerCase())) !== undefined;
    const holder = keys.find(Boolean);
    if (up.type === 'AssignmentExpression')
      return engineName(up.left, names) === '$page.params.breadcrumbs' && takesUrl(LINK_PROPS);
    if (up.type !== 'CallExpression') return false;
    if (TAKES_ATTRIBUTES.test(calleeOf(up))) return isUrlAttribute && holder === undefined;
    const [name] = WIDGET_CALLS.includes(calleeOf(up)) ? literalsIn(up.arguments[0], script) : [];
    return name !== undefined && takesUrl(URL_PROPS.get(name.text) ?? []);

    function takesUrl(props: string[]): boolean {
      if (/^attributes$|Attributes$/.test(holder ?? '')) return isUrlAttribute;
      return props.includes(key) && (holder === undefined || holder === 'items' || holder === 'home');
    }
  };

  const isUrl = (node: Node): boolean => {
    const parent = tree.parent(node);
    switch (parent.type) {
      case 'Property':
        return parent.value === node && isUrlProperty(parent);
      case 'CallExpression':
        return parent.arguments[URL_ARGUMENTS.get(calleeOf(parent).replace(/^\$|^this\./, '')) ?? -1] === node;
      case 'TemplateLiteral': {
        const { tag } = tree.parent(parent) as Partial<TaggedTemplateExpression>;
        const before = parent.quasis.findLast(({ end }) => end <= node.start)!;
        return tag !== undefined && engineName(tag, names) === '$html' && endsAtUrl(before.value.raw);
      }
      case 'AssignmentExpression': {
        const piece = flow.pieces.get(tree.parent(parent));
        if (piece?.kind !== 'output') return false;
        const steps = (plan ??= planEscaping(flow.root, syntax, options)).steps(piece);
        return steps.some(
          (step) => step.kind === 'value' && typeof step.escape === 'function' && step.escape.startsUrl,
        );
      }
      default:
        return false;
    }
  };

  const routesOf = ({ elements }: ArrayExpression): Literal[] =>
    literalsIn(elements[0] ?? undefined, script).filter(({ text }) =>
      isRouteValue([text, ...elements.slice(1).map(() => ({}))]),
    );

  return tree.nodes.flatMap((node) => {
    if (node.type === 'Property' && keyOf(node) === 'route')
      return isUrlProperty(node) ? literalsIn(node.value, script) : [];
    const routes = node.type === 'ArrayExpression' ? routesOf(node) : [];
    return routes.length > 0 && isUrl(whole(node)) ? routes : [];
  });
}
