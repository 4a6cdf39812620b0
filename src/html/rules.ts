import { errors as coreErrors } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import type { EscapingOptions } from './context/flow.js';
import { words } from './elements.js';
import { baseName, LIBRARY_ATTRIBUTES } from './library-attributes.js';
import type { UrlForm } from './site-urls.js';

/**
 * `image` may also be a raster `data:` URL, and `resource`, which decides what code a page runs, only a web one.
 * `request` is one that htmx fetches, or runs if it starts with `js:`.
 */
export type UrlType = 'url' | 'image' | 'resource' | 'request';
/** Values that hold URLs among other things. */
export type UrlListType = 'srcset' | 'animation' | 'refresh';
/** Values that can be checked once they are whole. `question` is htmx's `hx-confirm`, and `config` its settings. */
export type JudgedType = UrlType | UrlListType | 'question' | 'appendedQuestion' | 'config';
/** `handlers` is htmx's triggers, each with its code. `markup` is put in the page by a script. */
export type AttributeType =
  JudgedType | 'text' | 'script' | 'json' | 'trigger' | 'handlers' | 'style' | 'srcdoc' | 'markup';

/** `*` ends a prefix, and `element>` limits a name to that element. */
const BUILT_IN: Partial<Record<AttributeType, string>> = {
  url: `href src action formaction cite longdesc manifest ping usemap codebase xlink:href xml:base object>data`,
  image: 'poster background img>src input>src source>src image>href image>xlink:href feimage>href',
  resource: 'script>src script>href script>xlink:href base>href',
  srcset: 'srcset imagesrcset',
  animation: 'animate>from animate>to animate>by animate>values set>to',
  script: 'on*',
  style: 'style',
  srcdoc: 'srcdoc',
};

const OPTION_TYPES = ['script', 'url', 'style', 'text'];
const WEB_SCHEMES = words('http https');
const USUAL_SCHEMES = words('http https mailto tel sms ftp');
/** Where a request differs from a link, whatever the site allows. The body of a `data:` URL would become markup. */
const REQUEST_SCHEMES = new Map(Object.entries({ ws: true, wss: true, js: false, data: false }));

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
  [...Object.entries(BUILT_IN), ...Object.entries(LIBRARY_ATTRIBUTES)].flatMap(([type, names]) =>
    [...words(names)].map((name): [string, AttributeType] => [name, type as AttributeType]),
  ),
);

/** What attributes hold and which URLs are allowed, under a site's options. Names are in lower case. */
export class EscapingRules {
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
    return this.#types.find(element, name) ?? builtIn.find(element, baseName(name)) ?? 'text';
  }

  /** The type to assume for a name of which only the start is known. */
  typeOfPrefix(start: string): AttributeType {
    return this.#types.findPrefix(start) ?? builtIn.findPrefix(baseName(start)) ?? 'text';
  }

  allows(scheme: string, type: UrlType): boolean {
    if (type === 'request' && REQUEST_SCHEMES.has(scheme)) return REQUEST_SCHEMES.get(scheme) === true;
    return (type === 'resource' ? WEB_SCHEMES : this.#schemes).has(scheme);
  }
}

/** How an attribute of this type holds URLs that may be routes, if it does. */
export function urlFormOf(type: AttributeType): UrlForm | undefined {
  if (type === 'srcset') return type;
  return type === 'url' || type === 'image' || type === 'resource' || type === 'request' ? 'url' : undefined;
}

function checkScheme(entry: unknown): string {
  const scheme = typeof entry === 'string' ? /^([a-z][a-z\d+.-]*):?$/.exec(entry.toLowerCase())?.[1] : undefined;
  if (scheme !== undefined && scheme !== 'javascript' && scheme !== 'vbscript') return scheme;
  const problem = scheme === undefined ? 'is not a scheme such as "geo"' : 'would let a value run as code';
  throw coreErrors.MULLION_BAD_OPTION('urlSchemes', `holds "${String(entry)}", which ${problem}.`);
}
