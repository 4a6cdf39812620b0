import { fileURLToPath } from 'node:url';
import pug from 'pug';
import { type Engine, PAGES } from '../../data.js';

export default function (): Engine {
  const compile = (page: string): pug.compileTemplate =>
    pug.compileFile(fileURLToPath(new URL(`${page}.pug`, import.meta.url)), { compileDebug: false });
  const pages = new Map(PAGES.map((page) => [page, compile(page)]));
  return (page, data) => Buffer.from(pages.get(page)!(data));
}
