import { VIEW_OPTION_KINDS } from '../../../renderer/option-kinds.js';
import type { ViewOptions } from '../../../renderer/renderer.js';
import type { SiteConfig } from '../config.js';
import { errors } from '../errors.js';
import type { LoadedExtension } from './extensions.js';

/** The options that an extension may add names to. */
const SHARED = ['bundles', 'directives', 'globals', 'formats'] as const;

/** The options of a site that its views need, with what its extensions bring. The site's own names win. */
export function viewOptionsOf(
  config: SiteConfig,
  extensions: LoadedExtension[],
  warn: (message: string) => void,
): ViewOptions {
  const options = Object.fromEntries(Object.entries(config).filter(([key]) => key in VIEW_OPTION_KINDS));
  for (const option of SHARED) {
    const brought = extensions.flatMap((extension) => Object.entries<unknown>(extension[option] ?? {}));
    if (brought.length === 0) continue;
    const all = Object.fromEntries(brought);
    const own = config[option] ?? {};
    const hidden = brought.filter(([name, value]) => all[name] !== value && !Object.hasOwn(own, name));
    for (const [name] of hidden) warn(errors.MULLION_EXTENSIONS_CLASH(`${option}.${name}`).message);
    options[option] = { ...all, ...own };
  }
  return options;
}
