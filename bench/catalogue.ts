import { strictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';
import { createViews } from 'mullion/view';
import { parse, serialize } from 'parse5';
import pug from 'pug';
import { catalogue } from './data.js';
import { type Result, timeEachAsync } from './measure.js';

const folder = (name: string): string => fileURLToPath(new URL(`engines/${name}`, import.meta.url));

export default async function (): Promise<Result[]> {
  const views = await createViews({ basePath: folder('mullion') });
  const eta = new Eta({ views: folder('eta'), cache: true });
  const pugPage = pug.compileFile(`${folder('pug')}/catalogue.pug`, { compileDebug: false });

  const tasks: Record<string, () => Buffer | Promise<Buffer>> = {};
  for (const cards of [10, 100, 1000]) {
    const data = catalogue(cards);
    const engines = {
      mullion: async () => (await views.render('catalogue', data, { layout: 'main' })).toBuffer(),
      eta: () => Buffer.from(eta.render('catalogue', data)),
      pug: () => Buffer.from(pugPage(data)),
    };
    const dom = (page: Buffer): string => serialize(parse(page.toString().trim()));
    for (const [name, render] of Object.entries(engines)) {
      strictEqual(dom(await render()), dom(engines.pug()), `${name} renders another page`);
      tasks[`${name} ${cards}`] = render;
    }
  }

  const times = await timeEachAsync(tasks);
  if (process.env.BENCH_TIMES) console.error(times);
  const ratio = (slow: string, fast: string): number => times[slow]! / times[fast]!;
  return [
    ...[10, 100, 1000].flatMap((cards) => [
      {
        name: `${cards} cards: speed over Eta's`,
        ratio: ratio(`eta ${cards}`, `mullion ${cards}`),
        atLeast: cards === 100 ? 3 : undefined,
      },
      { name: `${cards} cards: speed over Pug's`, ratio: ratio(`pug ${cards}`, `mullion ${cards}`) },
    ]),
    { name: 'time for 1,000 cards over 100', ratio: ratio('mullion 1000', 'mullion 100'), atMost: 14 },
  ];
}
