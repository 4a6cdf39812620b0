import type { Html } from '../../html/html.js';
import type { Application } from '../application/application.js';
import type { Module } from '../application/module.js';
import type { LoadedModule, Site } from '../application/site.js';
import { pageWithoutRequest, urlsWithoutRequest } from '../application/page-without-request.js';
import type { UrlHelper } from '../routing/url-helper.js';

/** What a command's constructor is given, and passes on to `super`. */
export interface CommandContext {
  /** @internal */
  readonly site: Site;
  /** @internal */
  readonly home: LoadedModule;
  /** In its module, such as `digest`. */
  readonly id: string;
}

export interface CommandRenderOptions {
  /** There is none unless it is named. */
  layout?: string;
  theme?: string;
  language?: string;
}

/**
 * Work for `mullion run`: `actionSend` in `commands/DigestCommand.ts` is `digest/send`. Its public fields are its
 * options, and an action's parameters are the other arguments. An action may return text to print, or an exit code.
 */
export class Command {
  /** A line of help for each action, by its id, and for each option, as `--dry-run`. */
  static help: Record<string, string> = {};

  readonly #context: CommandContext;

  constructor(context: CommandContext) {
    this.#context = context;
  }

  get app(): Application {
    return this.#context.site.app;
  }

  /** The application itself, for a command that is in no module. */
  get module(): Module {
    return this.#context.home.module;
  }

  /** An absolute URL needs `urlManager.hostInfo`, since no request says what the host is. */
  get url(): UrlHelper {
    return urlsWithoutRequest(this.#context.site, { moduleId: this.module.route });
  }

  /** Writes a line to standard output. */
  print(text: string | Html = ''): void {
    process.stdout.write(`${String(text)}\n`);
  }

  /** Renders a view on a page of its own. A bare name is in the folder named after this command. */
  async render(view: string, data?: object, { layout, theme, language }: CommandRenderOptions = {}): Promise<Html> {
    const { site, home, id } = this.#context;
    const page = pageWithoutRequest(site, { moduleId: this.module.route, language: language || undefined });
    if (theme) page.theme = theme;
    const chosen = layout === undefined ? undefined : { name: layout, module: home.views, optional: false };
    return site.renderer.render(page, view, data, { self: this, module: home.views, folder: id, layout: chosen });
  }
}
