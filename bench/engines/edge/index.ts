import { Edge } from 'edge.js';
import type { Engine } from '../../data.js';

export default function (): Engine {
  const edge = Edge.create({ cache: true }).mount(new URL('.', import.meta.url));
  return (page, data) => Buffer.from(edge.renderSync(page, data));
}
