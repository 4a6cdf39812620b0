/** The keys of a web manifest that name a file, and those that name a page. */
const URL_ENTRY = /"(src|start_url|scope|url|action)"\s*:\s*("(?:[^"\\\n]|\\.)*")/g;

/** Build tools write a `manifest.json` too, which has none of these keys. */
const IS_WEB_MANIFEST = /"(?:icons|start_url|screenshots|shortcuts)"\s*:/;

/** The strings with which a web manifest names its pictures and its pages. */
export function scanManifest(json: string): { url: string; start: number; end: number; role: 'extra' | 'page' }[] {
  if (!IS_WEB_MANIFEST.test(json)) return [];
  return [...json.matchAll(URL_ENTRY)].flatMap(({ 0: entry, 1: key, 2: literal, index }) => {
    const end = index + entry.length;
    try {
      const url = JSON.parse(literal!) as string;
      return { url, start: end - literal!.length, end, role: key === 'src' ? 'extra' : 'page' };
    } catch {
      // The browser will say what is wrong with it.
      return [];
    }
  });
}
