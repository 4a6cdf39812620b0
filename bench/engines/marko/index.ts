import { createRequire } from 'node:module';
import { type Engine, type PageData, PAGES } from '../../data.js';

interface Template {
  render(input: PageData): { toString(): string };
}

export default function (): Engine {
  const require = createRequire(import.meta.url);
  (require('@marko/compiler/register') as (options: object) => void)({ optimize: true, sourceMaps: false });
  const pages = new Map(PAGES.map((page) => [page, (require(`./${page}.marko`) as { default: Template }).default]));
  return (page, data) => Buffer.from(pages.get(page)!.render(data).toString());
}
