import { answer, Apart } from './apart.js';
import { pageData, type PageName, PAGES } from './data.js';
import setUp from './engines/mullion/index.js';
import { median, type Result } from './measure.js';

type Job = [page: PageName, size: number];

// The young generation is large enough that nothing is collected, so all that a render allocates is counted.
const FLAGS = ['--expose-gc', '--min-semi-space-size=256', '--max-semi-space-size=256'];

if (process.argv[2] === 'worker') {
  const render = await setUp();
  const used = (): number => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  answer(async ([page, size]: Job) => {
    const data = pageData(size);
    const samples = [];
    for (let turn = 0; turn < 41; turn++) {
      // Twice, since a buffer is freed a collection after it is found to be garbage.
      for (const collect of [gc!, gc!]) collect();
      const before = used();
      await render(page, data);
      samples.push(used() - before);
    }
    return median(samples.slice(20));
  });
}

export default async function (): Promise<Result[]> {
  const worker = new Apart<Job, number>(new URL(import.meta.url), ['worker'], FLAGS);
  const results = [];
  for (const page of PAGES) {
    const [large, small] = [await worker.ask([page, 10_000]), await worker.ask([page, 1000])];
    results.push({ name: `${page}: memory for 10,000 over 1,000`, ratio: large / small, atMost: 14 });
  }
  worker.stop();
  return results;
}
