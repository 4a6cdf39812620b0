import { Apart } from './apart.js';
import type { PageName } from './data.js';
import type { Job } from './engines/worker.js';
import { everyTurn, median, type Result, speedOver } from './measure.js';
import { assertSamePage } from './same-page.js';

const PEERS = {
  pug: 'Pug',
  marko: 'Marko',
  eta: 'Eta',
  edge: 'Edge',
  hono: "Hono's JSX",
  kita: '@kitajs/html',
  hand: 'hand-written concatenation',
};

const CASES: [PageName, number][] = [
  ['catalogue', 10],
  ['catalogue', 100],
  ['catalogue', 1000],
  ['table', 100],
  ['table', 1000],
  ['order', 100],
  ['order', 1000],
  ['news', 100],
  ['news', 1000],
];

const TARGETS: Record<string, Pick<Result, 'atLeast' | 'bestAtLeast'>> = {
  'catalogue 10 pug': { atLeast: 1 },
  'catalogue 100 pug': { atLeast: 1 },
  'catalogue 100 eta': { atLeast: 3 },
  'catalogue 1000 pug': { atLeast: 1.5, bestAtLeast: 1.2 },
  'table 100 pug': { atLeast: 1.2 },
  'order 100 pug': { atLeast: 0.9 },
  'order 100 marko': { atLeast: 1 },
  'news 100 pug': { atLeast: 1 },
};

export default async function (): Promise<Result[]> {
  const names = ['mullion', ...Object.keys(PEERS)];
  const workers = names.map(
    (name) => new Apart<Job, string | number>(new URL('engines/worker.ts', import.meta.url), [name]),
  );
  const tasks: Record<string, (milliseconds: number) => Promise<number>> = {};
  for (const [page, size] of CASES) {
    const pages = await Promise.all(workers.map((worker) => worker.ask({ page, size })));
    for (const [index, name] of names.entries()) {
      assertSamePage(String(pages[index]), String(pages.at(-1)), name);
      tasks[`${page} ${size} ${name}`] = async (milliseconds) =>
        Number(await workers[index]!.ask({ page, size, milliseconds }));
    }
  }
  const times = await everyTurn(tasks);
  for (const worker of workers) worker.stop();

  const speeds = CASES.flatMap(([page, size]) =>
    Object.entries(PEERS).map(([peer, label]) => ({
      name: `${page}, ${size}: speed over ${label}`,
      ...speedOver(times[`${page} ${size} ${peer}`]!, times[`${page} ${size} mullion`]!),
      ...TARGETS[`${page} ${size} ${peer}`],
    })),
  );
  const growth = CASES.filter(([, size]) => size === 1000).map(([page]) => ({
    name: `${page}: time for 1,000 over 100`,
    ratio: median(times[`${page} 1000 mullion`]!) / median(times[`${page} 100 mullion`]!),
    atMost: 14,
  }));
  return [...speeds, ...growth];
}
