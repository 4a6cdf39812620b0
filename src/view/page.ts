import { errors } from './errors.js';
import type { Place } from './place.js';
import { Timeline } from './timeline.js';

/**
 * The page that is being rendered, as seen from one place in it. What is set through it takes effect in document
 * order, however long each widget takes.
 */
export class Page {
  /** @internal */
  readonly place: Place;

  /** @internal */
  constructor(place: Place) {
    this.place = place;
  }

  /** The title that was set last before this place, or `''`. A layout sees all that its view and widgets set. */
  get title(): string {
    return this.place.render.title?.seenFrom(this.place)?.value ?? '';
  }

  set title(title: string) {
    (this.place.render.title ??= new Timeline()).add(this.place, title);
  }

  /** The theme's name. It can be set before rendering starts. */
  get theme(): string | undefined {
    return this.place.render.theme?.name;
  }

  set theme(name: string | undefined) {
    const { render } = this.beforeRendering('theme');
    render.choose(name == null ? undefined : render.catalog.themes.get(name), render.language);
  }

  /** The language that views are looked for in, such as `de-DE`. It can be set before rendering starts. */
  get language(): string {
    return this.place.render.language;
  }

  set language(language: string) {
    const { render } = this.beforeRendering('language');
    render.choose(render.theme, language);
  }

  private beforeRendering(property: string): Place {
    if (this.place.parent !== undefined) throw errors.MULLION_PAGE_STARTED(property);
    return this.place;
  }
}
