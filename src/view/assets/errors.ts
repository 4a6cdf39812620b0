import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** `$asset`, a widget's `assets` or a bundle names a file that does not exist. */
  MULLION_ASSET_NOT_FOUND: (name: string, declaredBy: string | undefined, hint: string, tried: string[]) =>
    `There is no asset "${name}"${declaredBy ? `, which ${declaredBy} declares` : ''}.${hint}\nTried:\n  ${tried.join('\n  ')}`,
  /** An asset is, or refers to, a file that is never served: a view, a widget's class, a hidden file, or TypeScript that is no widget's or bundle's script. */
  MULLION_PRIVATE_ASSET: (file: string, importer?: string) =>
    `${file} cannot be an asset: views, widgets' classes and hidden files are never served, ` +
    `and TypeScript only as the script of a widget or a bundle.` +
    (file.endsWith('.tsx') ? ' For JSX, use the "vite" option.' : '') +
    (importer ? `\n${importer} imports it into a browser script. For its types alone, use "import type".` : ''),
  /** A stylesheet or module refers to a file too far above its own folder for its URL to reach. */
  MULLION_ASSET_OUT_OF_REACH: (file: string, reference: string) =>
    `${file} refers to "${reference}", which is too far above its folder. Move that file nearer, or use an absolute URL.`,
  /** No bundle has this name. Add it to the `bundles` option. */
  MULLION_UNKNOWN_BUNDLE: (name: string, wantedBy: string | undefined, hint: string) =>
    `There is no bundle "${name}"${wantedBy ? `, which ${wantedBy} depends on` : ''}.${hint}`,
  /** A bundle or `$asset` names a file as `npm:package/path`, and that package is not installed. */
  MULLION_PACKAGE_NOT_INSTALLED: (name: string, declaredBy: string) =>
    `The package "${name}" is not installed, and ${declaredBy} needs it. Run: npm install ${name}`,
  /** `$asset` was given an `npm:` name that no view spells out. Only those files of a package are published. */
  MULLION_COMPUTED_PACKAGE_FILE: (name: string) =>
    `No view spells out "${name}", so $asset does not publish it. Write the whole name as one string, in a view that calls $asset.`,
  /** Bundles depend on each other in a circle. */
  MULLION_BUNDLE_CYCLE: (bundles: string[]) =>
    `These bundles depend on each other in a circle. Remove one of the dependencies:\n  ${bundles.join('\n  → ')}`,
  /** A bundle has a misspelt key or a value of the wrong type, or a script has an unknown position. */
  MULLION_BAD_ASSET: (what: string, problem: string) => `${what} ${problem}`,
  /** Without a server, a declared file is written into the page, which works only if it refers to nothing but other modules. */
  MULLION_ASSET_NEEDS_SERVER: (file: string) =>
    `${file} refers to other files, so it cannot be written into a page that is rendered without a server.`,
});
