import path from 'node:path';
import { nearest } from '../../core/suggest.js';

/**
 * A sentence that names the view which was probably meant, spelt as the caller would have to: a neighbour of the
 * missing `file`, else a near path or a namesake elsewhere in the tree, if `rootPrefix` can reach that.
 */
export function suggestView(name: string, file: string, known: string[], rootPrefix: string | undefined): string {
  const wanted = path.posix.parse(file);
  const views = known.map((other) => path.posix.parse(other));
  const sentence = (spelling: string, missing: string, found: string): string =>
    ` Did you mean "${spelling}"?${missing.toLowerCase() === found.toLowerCase() ? ' Letter case matters.' : ''}`;

  const neighbours = views.filter(({ dir }) => dir === wanted.dir).map((view) => view.name);
  const neighbour = nearest(wanted.name, neighbours);
  if (neighbour !== undefined)
    return sentence(name.slice(0, name.lastIndexOf('/') + 1) + neighbour, wanted.name, neighbour);

  const other = nearest(file, known) ?? known.find((_, index) => views[index]?.name === wanted.name);
  return other === undefined || rootPrefix === undefined ? '' : sentence(rootPrefix + other.slice(0, -4), file, other);
}
