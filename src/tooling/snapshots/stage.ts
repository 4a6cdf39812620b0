import { PACKAGE_ROOT } from '../../core/package.js';
import type { Exchange } from '../../server/application/pipeline/exchange.js';
import type { Site } from '../../server/application/site.js';
import type { App } from '../../server/fastify/create-app.js';
import { openExchange } from '../../server/fastify/reply-transport.js';
import { Cache } from '../../services/cache/cache.js';
import { TOOLS_PATH } from '../dev/channel.js';
import { renderExample, renderSystemView } from '../dev/gallery/render-exhibit.js';
import type { Case } from './cases.js';
import { errors } from './errors.js';
import { restartRandom } from './fixed-world.js';
import { stableMarkup } from './stable-markup.js';

/** The same for every case, since a pager's links and a form's action are made from it. */
export const STAGE_PATH = `${TOOLS_PATH}/example`;

interface Showing {
  subject: Case;
  /** Whether what is not a page by itself gets the gallery's page around it. */
  isFramed: boolean;
  failure?: { error: unknown };
}

/** Renders one case at a time, as the answer to a real request to the site. */
export class Stage {
  private showing: Showing | undefined;

  constructor(
    private readonly app: App,
    private readonly site: Site,
  ) {
    app.fastify.get(STAGE_PATH, (_, reply) => void this.answer(openExchange(site, reply), this.showing!));
  }

  /** A case's markup, with nothing in it that depends on the run or the machine. */
  async snapshot(subject: Case): Promise<string> {
    const [first, second] = [await this.render(subject, false), await this.render(subject, false)];
    const { basePath, runtimePath } = this.app;
    return stableMarkup(first, second, { site: basePath, runtime: runtimePath, mullion: PACKAGE_ROOT });
  }

  /** Renders a case, which is then what `STAGE_PATH` serves until the next one. */
  async render(subject: Case, isFramed: boolean): Promise<string> {
    const showing: Showing = (this.showing = { subject, isFramed });
    const { statusCode, body } = await this.app.inject(STAGE_PATH);
    if (showing.failure !== undefined) throw showing.failure.error;
    if (statusCode !== 200) throw errors.MULLION_EXAMPLE_REFUSED(STAGE_PATH, statusCode);
    return body;
  }

  private async answer(exchange: Exchange, showing: Showing): Promise<void> {
    const { subject, theme, language, example } = showing.subject;
    try {
      // A cached region would repeat its random ids, which then could not be told from fixed ones.
      if (this.site.app.has('cache') && this.site.app.cache instanceof Cache) await this.site.app.cache.clear();
      restartRandom();
      Object.assign(exchange.page, { theme, language });
      const { isFramed } = showing;
      exchange.answer(
        await (example
          ? renderExample(exchange, example.widget, example.value, example.skin, isFramed)
          : renderSystemView(exchange, subject, isFramed)),
      );
    } catch (error) {
      showing.failure = { error };
      exchange.response.statusCode = 500;
    }
    await exchange.send();
  }
}
