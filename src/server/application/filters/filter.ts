import type { Constructor } from '../../../core/configure.js';
import { andThen, awaitedLater, isThenable, type MaybePromise } from '../../../core/maybe-promise.js';
import type { Request } from '../../http/request.js';
import type { Response } from '../../http/response.js';
import type { Controller } from '../forward-types.js';
import type { ActionEvent } from '../events.js';
import type { Params } from '../actions/params.js';

/** The actions that a filter applies to, by id. */
export interface FilterScope {
  only?: string[];
  except?: string[];
}

/** Calls `chain.run()` to go on, or answers in the action's place. */
export type FilterFunction = (chain: FilterChain) => unknown;

/** A name such as `'postOnly + edit, create'`, a function or a class; or an object that adds a scope and settings. */
export type FilterDefinition =
  | string
  | FilterFunction
  | Constructor<Filter>
  | (FilterScope & { filter: string | FilterFunction })
  | (FilterScope & { class: Constructor<Filter>; [field: string]: unknown });

/** A filter as it runs. It leaves its answer in `chain.result`. */
export interface FilterStep {
  (chain: FilterChain): MaybePromise<void>;
  /** Set if all that it does is to refuse methods, which this does without running anything else. */
  allowMethod?: (controller: Controller) => void;
}

/** A filter that is shared between controllers. Its fields are its settings, and each request gets a new one. */
export class Filter {
  /** This filter for `filters()`, with its settings checked by the compiler. */
  static with<Kind extends Filter>(this: Constructor<Kind>, settings: Partial<Kind> & FilterScope): FilterDefinition {
    return { ...settings, class: this };
  }

  /** Returning false stops the request here, and so does returning an answer, such as a redirect. */
  preFilter?(chain: FilterChain): unknown;

  /** Runs after the action and the filters inside this one. It may change `chain.result`. */
  postFilter?(chain: FilterChain): unknown;
}

/** What a chain needs of the running action. */
export interface FilteredAction extends ActionEvent {
  denyAccess(): Response;
}

/** The rest of a request, as one filter sees it. */
export class FilterChain {
  readonly #event: FilteredAction;
  readonly #next: () => MaybePromise<void>;
  #outcome: { value: unknown } | undefined;

  /** @internal */
  constructor(event: FilteredAction, next: () => MaybePromise<void>) {
    this.#event = event;
    this.#next = next;
  }

  get controller(): Controller {
    return this.#event.controller;
  }

  /** The action's id. */
  get action(): string {
    return this.#event.action;
  }

  get params(): Params {
    return this.#event.params;
  }

  get request(): Request {
    return this.#event.request;
  }

  get response(): Response {
    return this.#event.response;
  }

  /** What the action returned, once it has run. */
  get result(): unknown {
    return this.#event.result;
  }

  set result(result: unknown) {
    this.#event.result = result;
  }

  /** Runs the remaining filters and the action, once. Gives the result, or a promise of it if one of them waits. */
  run(): unknown {
    if (this.#outcome === undefined) {
      const outcome: { value: unknown } = (this.#outcome = { value: undefined });
      outcome.value = andThen(this.#next(), () => this.result);
      if (outcome.value instanceof Promise) void awaitedLater(outcome.value);
    }
    return this.#outcome.value;
  }

  /**
   * Refuses the request as `AccessControl` does: returns the response that sends a guest to log in, or throws a 403.
   * The user must be loaded.
   * @example
   * const user = await chain.controller.user.load();
   * return user.can('edit') ? chain.run() : chain.denyAccess();
   */
  denyAccess(): Response {
    return this.#event.denyAccess();
  }

  /** @internal Forgets that the action has run, so that `run` runs it again. */
  rewind(): void {
    this.#outcome = this.result = undefined;
  }

  /** @internal Takes what a filter function returned. With nothing, the action's result stands, awaited or not. */
  settle(answer: unknown): MaybePromise<void> {
    if (answer !== undefined && answer !== false) this.result = answer;
    else if (isThenable(this.#outcome?.value)) return Promise.resolve(this.#outcome.value).then(() => undefined);
  }
}
