import { EMPTY } from '../../../html/output.js';
import { CodeFile } from '../asset-file.js';
import type { AssetNode } from '../asset-graph.js';
import type { AssetUrls } from '../asset-urls.js';
import type { Asset } from '../types.js';

/**
 * Without a server, the modules that a script imports go into the page's import map as `data:` URLs. Each is an asset
 * of its own, so a page holds it once and runs it once. It is undefined if the script leads to anything but modules.
 */
export function inlineModules(root: AssetNode, urls: AssetUrls): { code: string; entries: Asset[] } | undefined {
  const nameOf = (node: AssetNode): string => `mullion/${urls.version(node)}`;
  const entries: Asset[] = [];
  const nodes = new Set([root]);
  for (const node of nodes) {
    const { file, targets } = node;
    if (!(file instanceof CodeFile) || !file.isScript) return undefined;
    for (const { path, role, imports } of file.references) {
      if (role === 'map' || !targets.has(path)) continue;
      if (imports === undefined) return undefined;
      nodes.add(targets.get(path)!);
    }
    const name = nameOf(node);
    // The comment keeps two files with the same text apart.
    const code = `/*${name}*/${file.linked(targets, nameOf).toString().replace(/^#!/, '//')}`;
    const close = `"${name}":"data:text/javascript;charset=utf-8,${code.replace(/[^ -~]+|["#%<\\]/g, encodeURIComponent)}"`;
    entries.push({ key: name, group: 'import', position: 'head', open: EMPTY, close, takesNonce: false, after: [] });
  }
  return { code: `import "${nameOf(root)}";`, entries };
}
