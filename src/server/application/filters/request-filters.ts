import { BadRequestHttpException, MethodNotAllowedHttpException } from '../../http/exceptions.js';
import type { Controller } from '../controller.js';
import { Filter, type FilterChain } from './filter.js';

type Asking = Pick<Controller, 'action' | 'request'>;

/** Answers 405, with `Allow`, to a method that an action does not take. GET brings HEAD with it. */
export class VerbFilter extends Filter {
  /** The methods of each action, by its id. `*` stands for the actions that are not listed. */
  actions: Record<string, string[]> = {};

  override preFilter(chain: FilterChain): void {
    this.allowMethod(chain);
  }

  /** @internal */
  allowMethod(chain: Asking): void {
    const methods = this.actions[Object.hasOwn(this.actions, chain.action) ? chain.action : '*'];
    if (methods !== undefined) allow(methods, chain);
  }
}

export function postOnly(chain: FilterChain): unknown {
  allowPost(chain);
  return chain.run();
}

/** @internal */
export function allowPost(asking: Asking): void {
  allow(['POST'], asking);
}

export function ajaxOnly(chain: FilterChain): unknown {
  if (!chain.request.isAjax) throw new BadRequestHttpException('This address answers only AJAX requests.');
  return chain.run();
}

function allow(methods: string[], { request }: Asking): void {
  const allowed = new Set(methods.map((method) => method.toUpperCase()));
  if (allowed.has('GET')) allowed.add('HEAD');
  if (allowed.has(request.method)) return;
  const list = [...allowed].join(', ');
  throw new MethodNotAllowedHttpException(`This address answers only ${list}.`, { headers: { allow: list } });
}
