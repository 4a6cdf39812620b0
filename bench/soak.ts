import { deepStrictEqual, ok } from 'node:assert';
import { once } from 'node:events';
import { Agent, type IncomingMessage, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Apart } from './apart.js';
import type { Result } from './measure.js';
import type { Health } from './soak-server.js';

const REQUESTS = Number(process.env.SOAK_REQUESTS ?? 100_000);
const CLIENTS = 24;
const TIME_LIMIT_MS = 15 * 60_000;

interface Visit {
  path: string;
  method?: string;
  status: number;
  /** What the answer to this very request must hold. */
  holds: string[];
}

/** The nth request. Its URL is one that no other request has, and its theme and language are often made up. */
function visit(n: number): Visit {
  const theme = ['day', 'night', `theme${n}`][n % 3]!;
  const language = ['en', 'de', `x-${n}`, `../${n}`][Math.floor(n / 3) % 4]!;
  const query = `theme=${theme}&language=${language}&n=${n}`;
  const page = [`<html lang="${language === 'de' ? 'de' : 'en'}">`, `n=${n}"`, '</html>'];
  const lost = theme === 'night' ? ['The lights are out', 'Hier brennt kein'] : ['Nothing out there', 'Da draußen'];
  const visits: Visit[] = [
    { path: `/?${query}`, status: 200, holds: [...page, theme === 'night' ? 'class="lamplit"' : '<li><article'] },
    { path: `/posts/tall-beats-wide?${query}`, status: 200, holds: [...page, '<title>Tall beats wide'] },
    { path: `/search?q=word${n}&${query}`, status: 200, holds: [...page, `value="word${n}"`] },
    { path: `/archive?${query}`, status: 200, holds: [...page, 'Old panes do not flow'] },
    { path: `/about?${query}`, status: 200, holds: page },
    { path: `/feed.xml?${query}`, status: 200, holds: ['</feed>'] },
    { path: `/posts/missing-${n}?${query}`, status: 404, holds: [...page, lost[language === 'de' ? 1 : 0]!] },
    { path: `/lost/${n}.css?${query}`, status: 404, holds: page },
    { path: `/_assets/${n}/site.css`, status: 404, holds: ['</html>'] },
    { path: `/css/site.css?${query}`, status: 200, holds: ['.masthead'] },
    { path: `/%E0%${n}`, status: 400, holds: ['</html>'] },
    { path: `/login?${query}`, method: 'POST', status: 400, holds: ['</html>'] },
    { path: `/admin?${query}`, status: 302, holds: [] },
  ];
  return visits[n % visits.length]!;
}

async function ask(address: string, agent: Agent, n: number): Promise<void> {
  const { path, method, status, holds } = visit(n);
  const sent = request(address, { path, method, agent }).end();
  if (n % 53 === 0) {
    // Hangs up, before the answer or in the middle of it.
    await Promise.race([once(sent, 'response'), sleep(n % 5)]);
    sent.on('error', () => undefined).destroy();
    return;
  }
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  if (n % 101 === 0) await sleep(100);
  let body = '';
  for await (const chunk of response.setEncoding('utf8')) body += chunk as string;
  ok(response.statusCode === status, `${path} got ${response.statusCode}, not ${status}.`);
  for (const text of holds) ok(body.includes(text), `The answer to ${path} lacks ${text}`);
}

/** The blog, on loopback, under a bounded number of mixed requests. Every answer is checked. */
export default async function (): Promise<Result[]> {
  const server = new Apart<void, Health>(new URL('soak-server.ts', import.meta.url), [], ['--expose-gc']);
  const { address } = await server.ask();
  const deadline = Date.now() + TIME_LIMIT_MS;
  let next = 0;
  const runUpTo = async (end: number): Promise<Health> => {
    const agent = new Agent({ keepAlive: true });
    const client = async (): Promise<void> => {
      while (next < end && Date.now() < deadline) await ask(address, agent, next++);
    };
    await Promise.all(Array.from({ length: CLIENTS }, client));
    ok(next === end, 'The soak ran out of time.');
    agent.destroy();
    return server.ask();
  };
  const [early, late] = [await runUpTo(REQUESTS / 5), await runUpTo(REQUESTS)];
  server.stop();
  deepStrictEqual(late.logged, []);
  if (process.env.BENCH_TIMES) console.error({ early, late });
  return [
    { name: 'heap at the end over the heap after a fifth of the requests', ratio: late.heap / early.heap, atMost: 1.1 },
    { name: 'open handles, likewise', ratio: late.handles / early.handles, atMost: 1 },
  ];
}
