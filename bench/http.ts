import { requestTimes } from './load.js';
import { type Result, speedOver } from './measure.js';

export default async function (): Promise<Result[]> {
  const { mullion, eta, pug, bytes } = await requestTimes(['bytes', 'eta', 'pug', 'mullion']);
  return [
    { name: 'requests a second over @fastify/view with Eta', ...speedOver(eta, mullion), atLeast: 4.5 },
    { name: 'requests a second over Fastify with Pug, wired by hand', ...speedOver(pug, mullion), atLeast: 0.9 },
    { name: 'the limit: Fastify sending ready bytes, over the first', ...speedOver(eta, bytes) },
  ];
}
