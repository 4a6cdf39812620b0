import { defineErrors } from '../../../core/errors.js';

export const errors = defineErrors({
  /** `$page.registerEntry` was called in a site without the `vite` option. */
  MULLION_VITE_OFF: (entry: string) =>
    `The entry "${entry}" is for Vite, which this site does not use. Add "vite: true" to its options.`,
  /** `mullion dev` starts Vite for a site that has the `vite` option, and Vite is not installed. */
  MULLION_NEEDS_VITE: () => 'The "vite" option needs the package "vite". Run: npm install --save-dev vite',
  /** Vite's manifest was not found. Outside `mullion dev`, an entry comes from Vite's build. */
  MULLION_VITE_NOT_BUILT: (where: string) =>
    `Vite's manifest is not ${where}. Run "npx vite build", with "build: { manifest: true }" in Vite's configuration. ` +
    'To work without a build, run "mullion dev".',
  /** The site has more than one manifest of Vite's, and Vite's configuration does not spell out which is current. */
  MULLION_VITE_MANY_BUILDS: (folders: string[]) =>
    `There are builds of Vite in ${folders.join(' and ')}. Remove the old one, or set "vite: { outDir }".`,
  /** `$page.registerEntry` names a file that does not exist, or that Vite did not build. */
  MULLION_UNKNOWN_ENTRY: (entry: string, manifest: string | undefined, hint: string) =>
    manifest === undefined
      ? `The entry "${entry}" does not exist.${hint} Name a file from Vite's root, such as "src/main.ts".`
      : `${manifest} has no entry "${entry}".${hint} Add it to "build.rolldownOptions.input" in Vite's configuration ` +
        '("build.rollupOptions.input" before Vite 8), and run "npx vite build".',
});
