import { MullionError } from '../../../core/errors.js';
import type { Theme } from '../../../view/files/themes.js';
import type { Findings } from '../findings.js';
import type { Literal, Reference } from '../reference.js';
import type { Scene } from './graph.js';

interface Outcome {
  scene: Scene;
  /** Undefined once the name has led somewhere in this theme and module. */
  failure: MullionError | undefined;
}

/** Collects how each name fares in each theme and module, and judges it once all have been tried. */
export class Verdicts {
  private readonly outcomes = new Map<Literal, { reference: Reference; byScene: Map<string, Outcome> }>();

  /** Gives what a name leads to, or undefined if `find` refuses it. */
  attempt<T>(reference: Reference, name: Literal, scene: Scene, find: (name: string) => T): T | undefined {
    const record = this.outcomes.get(name) ?? { reference, byScene: new Map<string, Outcome>() };
    this.outcomes.set(name, record);
    const key = `${scene.theme?.name ?? ''}/${scene.module.id}`;
    try {
      const found = find(name.text);
      record.byScene.set(key, { scene, failure: undefined });
      return found;
    } catch (failure) {
      if (!(failure instanceof MullionError)) throw failure;
      if (!record.byScene.has(key)) record.byScene.set(key, { scene, failure });
      return undefined;
    }
  }

  /** A name is an error if it fails everywhere, or in the site's usual theme. Any other failure is a warning. */
  report(usual: Theme | undefined, findings: Findings): void {
    for (const [{ at }, { reference, byScene }] of this.outcomes) {
      const { source, isTried } = reference;
      const all = [...byScene.values()];
      // With a theme in the configuration, a page always has one.
      const possible = all.filter(({ scene }) => usual === undefined || scene.theme !== undefined);
      const inUsual = possible.filter(({ scene }) => scene.theme === usual);
      const failed = [...inUsual, ...possible].find(({ failure }) => failure);
      if (failed?.failure === undefined) continue;

      const { scene, failure } = failed;
      const fails = (outcomes: Outcome[]): boolean => outcomes.length > 0 && outcomes.every((each) => each.failure);
      if (fails(possible)) {
        findings.add(isTried ? 'warning' : 'error', failure, source, at);
        continue;
      }
      // It may well be behind a test of the theme, or have a fallback.
      if (isTried || /\.theme\b/.test(source.text)) continue;
      const inWholeTheme = fails(possible.filter((each) => each.scene.theme === scene.theme));
      const where = inWholeTheme
        ? themeOf(scene)
        : scene.module.parent
          ? `In the module "${scene.module.id}"`
          : 'Outside a module';
      const message = `${where}: ${failure.message}`;
      findings.add(fails(inUsual) ? 'error' : 'warning', { code: failure.code, message }, source, at);
    }
  }
}

function themeOf({ theme }: Scene): string {
  return theme === undefined ? 'Without a theme' : `In the theme "${theme.name}"`;
}
