import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** Mullion's own folder. This module is two folders down from it, in the source and among the built chunks alike. */
export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The themes that ship with Mullion. */
export const SHIPPED_THEMES = path.join(PACKAGE_ROOT, 'themes');

/** Whether Mullion runs from its TypeScript source, as its tests do, rather than from a build. */
export const IS_SOURCE = import.meta.url.endsWith('.ts');
