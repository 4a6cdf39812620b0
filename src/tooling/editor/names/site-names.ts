import path from 'node:path';
import { parseTree } from 'jsonc-parser';
import { CompletionItemKind } from 'vscode-languageserver';
import { unlessUnreadable } from '../../../core/code-file.js';
import { walkFiles } from '../../../core/folders.js';
import { listMessageFiles, type MessageFile } from '../../../i18n/message-files.js';
import type { Endpoint } from '../../../server/application/site.js';
import { PRIVATE } from '../../../view/assets/asset-graph.js';
import { readSource } from '../../check/load-failure.js';
import { meaningsOf } from '../../check/names/routes.js';
import { bullets, code, type Entry, merged, type Names, placeIn, placeOfWords } from './entry.js';
import { describeClass, describeMember } from './members.js';
import type { Surroundings } from './surroundings.js';

/** A folder of uploads may be any size. */
const MOST_ASSETS = 5_000;

export function routeNames(here: Surroundings): Names {
  const { site, visits, owners } = here;
  const kind = CompletionItemKind.Reference;
  const describe = (name: string, { name: action, route, controller }: Endpoint): Entry => {
    const owner = owners.controllers.find(({ type }) => type === controller)!;
    const method = describeMember(owner.class, action.split('.').at(-1)!);
    const url = unlessUnreadable(() => site.app.urlManager.create(route));
    const notes = [method.notes, url && `Its URL is ${code(url)}.`].filter(Boolean).join('\n\n');
    return {
      name,
      kind,
      detail: action,
      notes,
      places: (method.places?.length ? method : describeClass(owner.class)).places,
    };
  };
  return {
    list(typed) {
      const { module, owner } = visits[0]!.scene;
      const inModule = module.id && `${module.id}/`;
      return [...new Set(site.routes.values())].flatMap(({ id, route, name: detail, controller }) => {
        const isNear = !typed.startsWith('/') && route.startsWith(inModule);
        const names = [
          isNear ? route.slice(inModule.length) : `/${route}`,
          ...(isNear && controller === owner?.type ? [id] : []),
        ];
        return names.map((name) => ({ name, kind, detail }));
      });
    },
    find(name) {
      const meanings = here.inEachTheme((scene) => meaningsOf(name, scene, site)).flat();
      const endpoints = new Set(meanings.flatMap((route) => site.routes.get(route) ?? []));
      return merged(Array.from(endpoints, (endpoint) => describe(name, endpoint)))[0];
    },
  };
}

export function assetNames(here: Surroundings): Names {
  const { catalog } = here;
  const kind = CompletionItemKind.File;
  return {
    list() {
      const entries: Entry[] = [];
      for (const folder of [
        ...catalog.site.publicPaths,
        ...catalog.themes.inUse().map((theme) => path.join(theme.folder, 'public')),
      ]) {
        for (const name of walkFiles(folder, catalog.disk.list)) {
          if (entries.length === MOST_ASSETS) break;
          if (!PRIVATE.test(name)) entries.push({ name, kind, detail: here.show(path.join(folder, name)) });
        }
      }
      return merged(entries);
    },
    find(name) {
      const files = here.inEachTheme(({ theme }) => catalog.publisher.publish(name, theme).file.path);
      const notes = bullets(files.map((file) => code(here.show(file))));
      return files.length === 0 ? undefined : { name, kind, notes, places: files.map((file) => ({ file })) };
    },
  };
}

export function bundleNames({ kept, configSource }: Surroundings): Names {
  const describe = ([name, bundle]: [string, unknown]): Entry => {
    const places = placeOfWords(configSource, 'bundles', name);
    return { name, kind: CompletionItemKind.Module, notes: code(JSON.stringify(bundle)), places };
  };
  return { list: () => Object.entries(kept.subject.open.config.bundles ?? {}).map(describe) };
}

/** Without a category, the first argument of `$t` is either a message or a category. */
export function messageNames(here: Surroundings, category: string | undefined): Names {
  const { catalog, kept } = here;
  const themed = catalog.themes.inUse().map(({ folder }) => folder);
  const folders = [
    ...[kept.basePath, ...themed].map((folder) => path.join(folder, 'messages')),
    ...catalog.site.i18n.addedFolders,
  ];
  const files = [...new Set(folders)].flatMap((folder) =>
    listMessageFiles(
      folder,
      (file) => file,
      catalog.disk.list,
      () => {},
    ),
  );
  const messagesIn = (chosen: MessageFile[]): Entry[] => {
    const translations = chosen.flatMap(({ file, language }) => {
      const source = readSource(file, kept.basePath);
      return (parseTree(source.text)?.children ?? []).flatMap(({ type, children: [key, value] = [] }) =>
        type === 'property'
          ? {
              name: String(key!.value),
              line: `${language}: ${code(String(value?.value ?? ''))}`,
              place: placeIn(source, key!.offset),
            }
          : [],
      );
    });
    const lines = new Map<string, string[]>();
    for (const { name, line } of translations) if (!lines.get(name)?.push(line)) lines.set(name, [line]);
    return merged(
      translations.map(({ name, place }) => ({
        name,
        kind: CompletionItemKind.Text,
        notes: bullets(lines.get(name)!),
        places: [place],
      })),
    );
  };
  const categories = (category === undefined ? files : []).map(({ category: name, file }) => {
    return { name, kind: CompletionItemKind.Folder, detail: 'category of messages', places: [{ file }] };
  });
  const list = (): Entry[] =>
    merged([...messagesIn(files.filter((file) => file.category === (category ?? 'app'))), ...categories]);
  const named = (name: string) => (entry: Entry) => entry.name === name;
  // The category may also come last, after the parameters.
  return {
    list,
    find: (name) => list().find(named(name)) ?? (category ? undefined : messagesIn(files).find(named(name))),
  };
}
