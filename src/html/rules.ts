import { errors as coreErrors } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import type { EscapingOptions } from './context/flow.js';
import { words } from './elements.js';

/** `image` may also be a raster `data:` URL, and `resource`, which decides what code a page runs, only a web one. */
export type UrlType = 'url' | 'image' | 'resource';
/** Values that hold URLs among other things. */
export type UrlListType = 'srcset' | 'animation' | 'refresh';
export type AttributeType = UrlType | UrlListType | 'text' | 'script' | 'json' | 'trigger' | 'style' | 'srcdoc';

/** `*` ends a prefix, and `element>` limits a name to that element. */
const BUILT_IN: Partial<Record<AttributeType, string>> = {
  url: `href src action formaction cite longdesc manifest ping usemap codebase xlink:href xml:base object>data
    hx-get hx-post hx-put hx-patch hx-delete hx-push-url hx-replace-url`,
  image: 'poster background img>src input>src source>src image>href image>xlink:href feimage>href',
  resource: 'script>src script>href script>xlink:href base>href',
  srcset: 'srcset imagesrcset',
  animation: 'animate>from animate>to animate>by animate>values set>to',
  script: `on* @* :* v-* hx-on* hx-vars x-data x-init x-show* x-bind* x-on* x-text x-html x-model* x-for x-effect x-if
    x-id x-intersect* x-trap* x-resize* x-anchor* x-sort* x-mask:dynamic`,
  json: 'hx-vals hx-headers hx-request',
  trigger: 'hx-trigger',
  style: 'style',
  srcdoc: 'srcdoc',
};

const OPTION_TYPES = ['script', 'url', 'style', 'text'];
const WEB_SCHEMES = words('http https');
const USUAL_SCHEMES = words('http https mailto tel sms ftp');

class TypeTable {
  readonly #names = new Map<string, AttributeType>();
  readonly #prefixes: [string, AttributeType][] = [];

  constructor(entries: [string, AttributeType][]) {
    for (const [pattern, type] of entries) {
      if (pattern.endsWith('*')) this.#prefixes.push([pattern.slice(0, -1).toLowerCase(), type]);
      else this.#names.set(pattern.toLowerCase(), type);
    }
    this.#prefixes.sort(([a], [b]) => b.length - a.length);
  }

  find(element: string, name: string): AttributeType | undefined {
    return this.#names.get(`${element}>${name}`) ?? this.#names.get(name) ?? this.findPrefix(name);
  }

  findPrefix(name: string): AttributeType | undefined {
    return this.#prefixes.find(([prefix]) => name.startsWith(prefix))?.[1];
  }
}

const builtIn = new TypeTable(
  Object.entries(BUILT_IN).flatMap(([type, names]) =>
    [...words(names)].map((name): [string, AttributeType] => [name, type as AttributeType]),
  ),
);

/** What attributes hold and which URLs are allowed, under a site's options. Names are in lower case. */
export class Rules {
  readonly #types: TypeTable;
  readonly #schemes = new Set(USUAL_SCHEMES);

  constructor({ urlSchemes = [], attributeTypes = {} }: EscapingOptions) {
    if (!Array.isArray(urlSchemes))
      throw coreErrors.MULLION_BAD_OPTION('urlSchemes', "must be a list, such as ['geo'].");
    for (const entry of urlSchemes) this.#schemes.add(checkScheme(entry));
    for (const [name, type] of Object.entries(attributeTypes)) {
      if (OPTION_TYPES.includes(type)) continue;
      const problem = `gives "${name}" the unknown type "${type}".${suggest(String(type), OPTION_TYPES)}`;
      throw coreErrors.MULLION_BAD_OPTION('attributeTypes', problem);
    }
    this.#types = new TypeTable(Object.entries(attributeTypes));
  }

  typeOf(element: string, name: string): AttributeType {
    return this.#types.find(element, name) ?? builtIn.find(element, withoutDataPrefix(name)) ?? 'text';
  }

  /** The type to assume for a name of which only the start is known. */
  typeOfPrefix(start: string): AttributeType {
    return this.#types.findPrefix(start) ?? builtIn.findPrefix(withoutDataPrefix(start)) ?? 'text';
  }

  allows(scheme: string, type: UrlType): boolean {
    return (type === 'resource' ? WEB_SCHEMES : this.#schemes).has(scheme);
  }
}

/** htmx also reads each of its attributes as `data-hx-*`. */
function withoutDataPrefix(name: string): string {
  return name.startsWith('data-hx-') ? name.slice('data-'.length) : name;
}

function checkScheme(entry: unknown): string {
  const scheme = typeof entry === 'string' ? /^([a-z][a-z\d+.-]*):?$/.exec(entry.toLowerCase())?.[1] : undefined;
  if (scheme !== undefined && scheme !== 'javascript' && scheme !== 'vbscript') return scheme;
  const problem = scheme === undefined ? 'is not a scheme such as "geo"' : 'would let a value run as code';
  throw coreErrors.MULLION_BAD_OPTION('urlSchemes', `holds "${String(entry)}", which ${problem}.`);
}
