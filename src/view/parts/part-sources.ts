import { decodeHTMLAttribute } from 'entities/decode';
import { Attributes, type AttributeSource, type Attrs } from '../../html/attributes.js';
import { flattened, isRecord } from '../../html/merge-attributes.js';
import { Overlay } from '../../html/overlay.js';
import type { PartSet, Rule } from './part-set.js';

export type States = Record<string, unknown>;

/** One element, as a view describes it to `$part`. */
export interface Element {
  name: string;
  own: AttributeSource;
  /** `live` among them says that a script finds the element (`true`), or which of its states a script toggles. */
  states: States | undefined;
  /** What the widget's caller gave for this element, as in `attributes`. */
  given: readonly AttributeSource[];
}

/** All that is merged into an element's attributes, in order. */
export function sourcesOf(element: Element, parts: PartSet, attrs: Attrs): AttributeSource[] {
  const { name, own, states, given } = element;
  const [themed, called] = [parts.themeRules(name), parts.callRules(name)];
  if (themed.length === 0 && called.length === 0) return [own, ...given];
  const sources = layered(element, parts, states);
  const live = states?.live;
  if (live === true) sources.push({ 'data-mullion-part': name });
  const table = isRecord(live) ? stateTable(element, parts, live, attrs) : null;
  if (table !== null) sources.push({ 'data-mullion-states': table });
  return sources;
}

/** Whether a source plainly holds no attributes. */
export function isBlank(source: AttributeSource): boolean {
  if (!source) return true;
  for (const name in source) if (Object.hasOwn(source, name)) return false;
  return source.constructor === Object;
}

function layered({ name, own, given }: Element, parts: PartSet, states: States | undefined): AttributeSource[] {
  const sources = [own];
  addApplying(sources, parts.themeRules(name), states);
  sources.push(...given);
  addApplying(sources, parts.callRules(name), states);
  return sources;
}

function addApplying(sources: AttributeSource[], rules: readonly Rule[], states: States | undefined): void {
  for (const rule of rules) if (rule.states.every((state) => states?.[state])) sources.push(rule.overlay);
}

/** A form has a table for each of its inputs, and few of them differ. */
const MOST_TABLES = 200;
const tables = new WeakMap<readonly Rule[], Map<string, string | null> | null>();

/**
 * What `Mullion.setState` needs, as JSON: for each state, the attributes that differ when it is off and when it is on.
 * It is null if no part changes what the script does anyway.
 */
function stateTable(element: Element, parts: PartSet, live: States, attrs: Attrs): string | null {
  const themed = parts.themeRules(element.name);
  if (!tables.has(themed)) tables.set(themed, themed.every(togglesOnlyClasses) ? new Map() : null);
  const known = parts.callRules(element.name).length === 0 ? tables.get(themed) : null;
  const key = known && keyOf(element, live);
  if (!known || key == null) return makeTable(element, parts, live, attrs);
  let table = known.get(key);
  if (table === undefined) {
    if (known.size >= MOST_TABLES) known.clear();
    known.set(key, (table = makeTable(element, parts, live, attrs)));
  }
  return table;
}

function togglesOnlyClasses({ states, overlay: { attributes } }: Rule): boolean {
  return states.length === 0 || [...attributes.keys()].every((name) => name === 'class');
}

/** All that a table of classes depends on. Undefined unless those that the element is given are text. */
function keyOf({ own, given, states }: Element, live: States): string | undefined {
  let key = '';
  for (const state in states) if (states[state]) key += `:${state}`;
  for (const state in live) key += `\n${state}=${String(live[state])}`;
  for (const source of [own, ...given]) {
    if (source && source.constructor !== Object) return undefined;
    key += '\n';
    for (const item of flattened([], source && (source as States).class)) {
      if (typeof item === 'string') key += ` ${item}`;
      else if (item) return undefined;
    }
  }
  return key;
}

function makeTable(element: Element, parts: PartSet, live: States, attrs: Attrs): string | null {
  const rules = [...parts.themeRules(element.name), ...parts.callRules(element.name)];
  const matters = (state: string): boolean =>
    rules.some(
      ({ states, overlay }) => states.includes(state) || (typeof live[state] === 'string' && overlay.dropsClasses),
    );
  const entries = Object.keys(live)
    .filter(matters)
    .map((state) => [state, sidesOf(element, parts, state, attrs)]);
  return entries.length === 0 ? null : JSON.stringify(Object.fromEntries(entries));
}

type Side = Record<string, string>;

function sidesOf(element: Element, parts: PartSet, state: string, attrs: Attrs): [off: Side, on: Side] {
  const { states } = element;
  const ownClass = (states!.live as States)[state];
  const printed = (isOn: boolean): Map<string, string> => {
    const switched = (source: AttributeSource): AttributeSource =>
      typeof ownClass === 'string' ? withClass(source, ownClass, isOn) : source;
    const sources = layered({ ...element, own: switched(element.own) }, parts, { ...states, [state]: isOn });
    return valuesIn(sources, attrs);
  };
  const [off, on] = [printed(false), printed(true)];
  return [differences(off, on), differences(on, off)];
}

function withClass(source: AttributeSource, name: string, isOn: boolean): AttributeSource {
  const merged = Attributes.merge([source, new Overlay({ class: { [name]: isOn } })]);
  return Object.fromEntries(Array.from(merged.values(), (each) => [each.name, each.value]));
}

/** Read back from the markup, so that the script sets nothing that the server would have blocked. */
function valuesIn(sources: AttributeSource[], attrs: Attrs): Map<string, string> {
  const printed = Array.from(Attributes.merge(sources).values(), ({ name, value }) => attrs({ [name]: value }));
  const markup = printed.filter((each) => each.waiting === null && !each.hasHoles()).join('');
  const found = markup.matchAll(/ ([^ =]+)(?:="([^"]*)")?/g);
  return new Map(Array.from(found, ([, name, value]) => [name!.toLowerCase(), decodeHTMLAttribute(value ?? '')]));
}

function differences(side: Map<string, string>, other: Map<string, string>): Side {
  const others = other.get('class')?.split(' ') ?? [];
  const entries = [...side].flatMap(([name, value]): [string, string][] => {
    if (name !== 'class') return other.get(name) === value ? [] : [[name, value]];
    const own = value.split(' ').filter((token) => !others.includes(token));
    return own.length === 0 ? [] : [[name, own.join(' ')]];
  });
  return Object.fromEntries(entries);
}
