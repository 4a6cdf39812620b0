import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';
import type { Engine } from '../../data.js';

export default function (): Engine {
  const eta = new Eta({ views: fileURLToPath(new URL('.', import.meta.url)), cache: true });
  return (page, data) => Buffer.from(eta.render(page, data));
}
