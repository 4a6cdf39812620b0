import { MullionError } from '../../core/errors.js';
import type { Catalog } from '../../view/files/catalog.js';

/** What is wrong with each declared file that can be served under no theme. A theme's own exists under no other. */
export function findBrokenAssets({ themes, site, publisher }: Catalog): MullionError[] {
  const all = [undefined, ...themes.allNames().map((name) => themes.get(name))];
  return site.bundles.entries.flatMap((entry) => {
    let failure: MullionError | undefined;
    for (const theme of all) {
      try {
        publisher.publish(entry, theme);
        return [];
      } catch (error) {
        if (!(error instanceof MullionError)) throw error;
        failure ??= error;
      }
    }
    return failure ?? [];
  });
}
