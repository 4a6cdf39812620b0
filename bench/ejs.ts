import { requestTimes } from './load.js';
import { type Result, speedOver } from './measure.js';

export default async function (): Promise<Result[]> {
  const times = await requestTimes(['expressBytes', 'expressEjs', 'expressMullion']);
  const over = (own: number[]): Pick<Result, 'ratio' | 'best'> => speedOver(times.expressEjs, own);
  return [
    { name: 'requests a second in Express over EJS, with the same views', ...over(times.expressMullion), atLeast: 2 },
    { name: 'the limit: Express sending ready bytes, over EJS', ...over(times.expressBytes) },
  ];
}
