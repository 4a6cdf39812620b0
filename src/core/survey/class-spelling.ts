import { looseName } from '../names.js';
import type { Spelling, Survey } from './survey.js';

const CLASS_NAME = /^[A-Z][A-Za-z\d]*$/;
const DEFAULT_EXPORT = /\bexport\s+default\b(?!\s+abstract\b)|\bas\s+default\b|\bmodule\.exports\s*=/;

export interface ClassConvention {
  /** What each name ends in, such as `Controller`. */
  suffix: string;
  /** Matches the code of such a class. */
  code: RegExp;
  /** The names of the classes that the configuration supplies, wherever it has them from. */
  supplied?: readonly string[];
}

/** `blog-post` and `blogPost` both give `BlogPost`. Accents are dropped. */
export function pascalCase(name: string): string {
  const words = name
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '')
    .split(/[^A-Za-z\d]+/);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

/** The spelling of a folder of classes. A module that holds anything else may have any name. */
export function classSpelling(survey: Survey, { suffix, code, supplied = [] }: ClassConvention): Spelling {
  return ({ file, stem, ending }) => {
    const isSpeltRight = CLASS_NAME.test(stem) && stem.endsWith(suffix) && stem !== suffix;
    if (isSpeltRight && /^\.(?:ts|m?js)$/.test(ending)) return stem;
    const base = pascalCase(stem).replace(new RegExp(`${suffix}$`, 'i'), '');
    const proper = (/^[A-Z]/.test(base) ? base : `My${base}`) + suffix;
    if (stem.startsWith('_') || supplied.some((name) => looseName(name) === looseName(proper))) return undefined;
    return survey.holds(file, DEFAULT_EXPORT, code) ? proper : undefined;
  };
}
