import { ViewOutput } from '../html/bytes/view-output.js';
import { type Html, promisedHtml } from '../html/html.js';
import { LazyHtml } from '../html/lazy-html.js';
import { joinAll } from '../html/output.js';
import type { Loan, Place } from '../view/rendering/place.js';

/**
 * What the caller's functions wrote while a widget's `run` called them. Code has no output to write to, so each call
 * returns its markup. What `run` then does not use is printed before the widget's own.
 */
export class LentMarkup {
  private readonly unused = new Set<Html>();

  lend(place: Place): Loan {
    const { render } = place;
    const { here, out: outer } = render;
    const out = (render.out = new ViewOutput());
    if (render.isIdle) render.here = place.part();
    return {
      end: (wrap) => {
        render.here = here;
        render.out = outer;
        const markup = wrap(out.close());
        this.unused.add(markup);
        return new LazyHtml(() => (this.unused.delete(markup), markup));
      },
    };
  }

  before(own: Html): Html {
    const join = (): Html => joinAll([...this.unused, own]);
    return own.waiting === null || this.unused.size === 0 ? join() : promisedHtml(own.waiting.then(join));
  }
}
