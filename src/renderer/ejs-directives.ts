import { ejsBlock, ejsLayout } from '../layouts/ejs-mate.js';
import type { CompiledDirective } from '../view/compiler/vocabulary.js';
import { ownForCompiler } from '../view/directives/call.js';
import { output } from '../view/directives/capture.js';
import { ejsInclude } from '../view/directives/ejs-include.js';

/** The directives that a `.ejs` view has in place of Mullion's, or besides them. `taken` has the site's own names. */
export function ejsDirectives(taken: object): Map<string, CompiledDirective> {
  const directives = new Map(
    Object.entries({
      include: ejsInclude('include'),
      partial: ejsInclude('partial'),
      layout: ownForCompiler(ejsLayout),
      block: ownForCompiler(ejsBlock),
      __append: ownForCompiler(output),
    }),
  );
  if (Object.hasOwn(taken, 'partial')) directives.delete('partial');
  return directives;
}
