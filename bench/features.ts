import { cpSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createViews, type Html, type Views, Widget } from 'mullion/view';
import { pageData } from './data.js';
import { type Result, timeEachAsync } from './measure.js';
import { assertSamePage } from './same-page.js';

const SITE = new URL('engines/mullion/', import.meta.url);
const data = pageData(100);

const render = (views: Views, name: string, layout: string) => async (): Promise<Buffer> =>
  (await views.render(name, data, { layout })).toBuffer();

/** The site with a kind added to each view's name. As `.xml`, every value is escaped as text, as Eta does. */
async function siteOfKind(kind: '' | '.xml'): Promise<Views> {
  const basePath = mkdtempSync(path.join(tmpdir(), 'mullion-'));
  cpSync(new URL('views', SITE), path.join(basePath, 'views'), { recursive: true });
  cpSync(new URL('widgets/views', SITE), path.join(basePath, 'widgets/views'), { recursive: true });
  for (const file of readdirSync(basePath, { recursive: true, encoding: 'utf8' })) {
    if (file.endsWith('.eta'))
      renameSync(path.join(basePath, file), path.join(basePath, file.replace(/\.eta$/, `${kind}.eta`)));
  }
  class Card extends Widget {
    title = '';
    url = '';
    featured = false;
    override run(): Html | Promise<Html> {
      return this.render(`card${kind}`);
    }
  }
  class Nav extends Widget {
    items = [];
    override run(): Html | Promise<Html> {
      return this.render(`nav${kind}`);
    }
  }
  const views = await createViews({ basePath, widgets: { Card, Nav } });
  rmSync(basePath, { recursive: true });
  return views;
}

export default async function (): Promise<Result[]> {
  const views = await createViews({ basePath: SITE });
  views.define('@cached', "<% cache('catalogue', () => { include('/catalogue') }) %>");
  const tasks = {
    plain: render(views, 'catalogue', 'main'),
    cached: render(views, '@cached', 'main'),
    byContext: render(await siteOfKind(''), 'catalogue', 'main'),
    asText: render(await siteOfKind('.xml'), 'catalogue.xml', 'main.xml'),
  };
  for (const [name, task] of Object.entries(tasks))
    assertSamePage(String(await task()), String(await tasks.plain()), name);
  const { plain, cached, byContext, asText } = await timeEachAsync(tasks);
  return [
    { name: 'speed of a cached region of 100 cards over an uncached one', ratio: plain / cached, atLeast: 5 },
    { name: 'time with escaping by context over escaping all as text', ratio: byContext / asText, atMost: 1.1 },
  ];
}
