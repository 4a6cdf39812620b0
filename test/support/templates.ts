import { readFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../src/core/attempt.js';
import { walkFiles } from '../../src/core/folders.js';
import { PACKAGE_ROOT } from '../../src/core/package.js';
import { decodeText } from '../../src/core/text-file.js';
import { isTemplate } from '../../src/view/files/view-endings.js';

/** Every template in the repository that can be read as text. */
export function repositoryTemplates(): { name: string; file: string; text: string }[] {
  return ['bench', 'examples', 'test', 'themes', 'views'].flatMap((folder) =>
    [...walkFiles(path.join(PACKAGE_ROOT, folder))].filter(isTemplate).flatMap((below) => {
      const file = path.join(PACKAGE_ROOT, folder, below);
      const text = orNothing(() => decodeText(readFileSync(file), file));
      return text === undefined ? [] : { name: `${folder}/${below}`, file, text };
    }),
  );
}
