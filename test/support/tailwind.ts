import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile, optimize } from '@tailwindcss/node';
import { Scanner } from '@tailwindcss/oxide';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A site's `styles/app.css`, as the manual gives it. */
export const TAILWIND_INPUT = `@import "tailwindcss";
@source "../node_modules/mullion/themes/tailwind";
`;

/** Builds `styles/app.css` as Tailwind's command does, in a site that has only Mullion and Tailwind. */
export async function buildTailwind(css = TAILWIND_INPUT, moreClasses: string[] = []): Promise<string> {
  const site = mkdtempSync(path.join(tmpdir(), 'mullion-'));
  try {
    for (const folder of ['styles', 'node_modules']) mkdirSync(path.join(site, folder));
    symlinkSync(ROOT, path.join(site, 'node_modules/mullion'));
    symlinkSync(path.join(ROOT, 'node_modules/tailwindcss'), path.join(site, 'node_modules/tailwindcss'));
    const compiler = await compile(css, { base: path.join(site, 'styles'), onDependency() {} });
    const classes = new Scanner({ sources: compiler.sources }).scan();
    return optimize(compiler.build([...classes, ...moreClasses])).code;
  } finally {
    rmSync(site, { recursive: true });
  }
}
