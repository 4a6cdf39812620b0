import { answer } from '../apart.js';
import { type Engine, type PageData, pageData, type PageName } from '../data.js';
import { timeFor } from '../measure.js';

/** Without `milliseconds` the answer is the page; with it, the microseconds that one render takes. */
export interface Job {
  page: PageName;
  size: number;
  milliseconds?: number;
}

const { default: setUp } = (await import(`./${process.argv[2]}/index.ts`)) as {
  default: () => Engine | Promise<Engine>;
};
const render = await setUp();
const data = new Map<number, PageData>();

answer(async ({ page, size, milliseconds }: Job) => {
  const input = data.get(size) ?? pageData(size);
  data.set(size, input);
  const task = (): ReturnType<Engine> => render(page, input);
  return milliseconds === undefined ? String(await task()) : timeFor(milliseconds, task);
});
