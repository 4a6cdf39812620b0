import type { Controller } from '../forward-types.js';
import type { Params } from './params.js';

/** An action that controllers share, by naming it in `actions()`. Its fields are its settings. */
export abstract class Action {
  readonly #controller: Controller;

  constructor(controller: Controller) {
    this.#controller = controller;
  }

  get controller(): Controller {
    return this.#controller;
  }

  abstract run(params: Params): unknown;
}
