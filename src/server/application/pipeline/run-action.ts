import { andThen, type MaybePromise } from '../../../core/maybe-promise.js';
import { Html } from '../../../html/html.js';
import type { Page } from '../../../view/page/page.js';
import type { Request } from '../../http/request.js';
import { Response } from '../../http/response.js';
import type { Controller } from '../controller.js';
import { warnOfLostPage, warnOfTextForHtmx } from './doubtful-results.js';
import type { Exchange } from './exchange.js';
import { FilterChain, type FilteredAction } from '../filters/filter.js';
import { denyAccess } from './deny-access.js';
import { answerForForms } from './forms.js';
import type { Module } from '../module.js';
import { Params } from '../actions/params.js';
import type { Endpoint } from '../site.js';
import { checkCsrf } from '../visitor/csrf-check.js';

/** One run of an action, which is also the event that its handlers see. */
class ActionRun implements FilteredAction {
  handled = false;
  isValid = true;
  result: unknown;
  readonly controller: Controller;
  readonly params: Params;
  readonly #exchange: Exchange;
  readonly #endpoint: Endpoint;
  #hasRun = false;

  constructor(exchange: Exchange, endpoint: Endpoint, params: Record<string, unknown>) {
    this.#exchange = exchange;
    this.#endpoint = endpoint;
    exchange.enter(endpoint);
    this.params = exchange.params = new Params(params, exchange);
    this.controller = endpoint.controller.create({ type: endpoint.controller, exchange, action: endpoint.id });
    exchange.controller = this.controller;
  }

  get action(): string {
    return this.#endpoint.id;
  }

  get request(): Request {
    return this.controller.request;
  }

  get response(): Response {
    return this.controller.response;
  }

  get page(): Page {
    return this.controller.page;
  }

  get #isStopped(): boolean {
    // A guard that redirects, and forgets to cancel, must not let the action run behind the visitor's back.
    return !this.isValid || this.response.isSent || this.response.redirectOrFile !== undefined;
  }

  throughModules(index: number): MaybePromise<void> {
    const module = this.#endpoint.controller.modules[index];
    if (module === undefined || this.#isStopped) return this.#throughFilters(0);
    if (!watchesActions(module)) return this.throughModules(index + 1);
    return this.#around(module, () => this.throughModules(index + 1));
  }

  #throughFilters(index: number): MaybePromise<void> {
    if (this.#isStopped) return;
    const step = this.#endpoint.filters[index];
    if (step === undefined) return this.throughController();
    return step(new FilterChain(this, () => this.#throughFilters(index + 1)));
  }

  throughController(): MaybePromise<void> {
    return this.#around(this.controller, () =>
      andThen(this.#endpoint.run(this.controller, this.params), (result) => {
        this.result = result instanceof Html ? this.#exchange.withUrls(result) : result;
        this.#hasRun = true;
      }),
    );
  }

  denyAccess(): Response {
    const answer = denyAccess(this.#exchange);
    // So that the action does not run even if the filter forgets to return the answer.
    this.isValid = false;
    return answer;
  }

  /** Takes what `init` or `beforeAction` returned. False cancels the action, and so does something to answer with. */
  heed(answer: unknown): void {
    const isAnswer = answer instanceof Response || answer instanceof Html || typeof answer === 'string';
    if (isAnswer) this.result = answer;
    if (isAnswer || answer === false) this.isValid = false;
  }

  /** Takes what a handler returned. Text does not count, since a short arrow function returns that by accident. */
  takeAnswer(answer: unknown): void {
    if (!this.#hasRun && typeof answer === 'object' && answer !== this.response) this.heed(answer);
  }

  /** The owner's own methods run outside its handlers. */
  #around(owner: Module | Controller, inner: () => MaybePromise<void>): MaybePromise<void> {
    const before = andThen(owner.beforeAction?.(this), (answer) => {
      this.heed(answer);
      return owner.trigger('beforeAction', this);
    });
    return andThen(
      andThen(before, () => (this.#isStopped ? undefined : inner())),
      () => {
        if (!this.#hasRun) return;
        return andThen(owner.trigger('afterAction', this), () => andThen(owner.afterAction?.(this), () => undefined));
      },
    );
  }
}

function watchesActions(module: Module): boolean {
  const hasMethods = module.beforeAction !== undefined || module.afterAction !== undefined;
  return hasMethods || module.hasHandlers('beforeAction') || module.hasHandlers('afterAction');
}

/** Runs an action inside its events and filters, and puts its result in the response. */
export function runAction(exchange: Exchange, endpoint: Endpoint, params: Record<string, unknown>): MaybePromise<void> {
  const run = new ActionRun(exchange, endpoint, params);
  const start = (answer: unknown): MaybePromise<void> => {
    run.heed(answer);
    // What guards ordinary actions may be the very thing that failed, so the error action goes without.
    if (exchange.errorInfo !== undefined) return run.throughController();
    checkCsrf(exchange, run.controller);
    return run.throughModules(0);
  };
  return andThen(andThen(run.controller.init?.(), start), () => {
    exchange.answer(run.result);
    // A form may be in a part that is still at work.
    if (run.result instanceof Html && run.result.waiting !== null)
      return run.result.waiting.then(() => answerForForms(exchange));
    answerForForms(exchange);
    if (run.result === undefined) warnOfLostPage(exchange);
    else if (typeof run.result === 'string') warnOfTextForHtmx(exchange, run.result);
    return undefined;
  });
}
