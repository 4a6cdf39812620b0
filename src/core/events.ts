import { warnProcess } from './caller-log.js';
import { FUNCTION, NAME, OBJECT, withMethod } from './kinds/common.js';
import { kind, required, strict } from './kinds/kind.js';
import { guard, guardMethods, Signature, signatures } from './kinds/signature.js';
import { isThenable, type MaybePromise } from './maybe-promise.js';
import { NamedBehaviors } from './named-behaviors.js';

export interface StoppableEvent {
  /** Set it to keep the event from the handlers that come after this one. */
  handled: boolean;
}

export interface CancellableEvent extends StoppableEvent {
  /** Set it to false, or return false, to cancel what the event announces. */
  isValid: boolean;
}

/** It may be async: the next handler waits for it. */
export type Handler<Event> = (event: Event) => unknown;

export type Handlers<Events> = { [Name in keyof Events]?: Handler<Events[Name]> };

/** Handlers that are attached and detached together, and may share state. */
export interface Behavior<Events> {
  events(): Handlers<Events>;
}

/** The handlers of an event, for tools that read their code. */
export let handlersOf: (emitter: Emitter<any>, name: string) => readonly unknown[]; // eslint-disable-line @typescript-eslint/no-explicit-any -- Of any events.

/** Something with events. `Events` maps each name to what its handlers are given. */
export class Emitter<Events extends Record<keyof Events, StoppableEvent>> {
  // Lists are replaced, never changed, so that a handler may attach and detach while its event is under way.
  #handlers: Map<PropertyKey, Handler<never>[]> | undefined;
  #named: NamedBehaviors<Behavior<Events>> | undefined;

  static {
    handlersOf = (emitter, name) => emitter.#handlers?.get(name) ?? [];
  }

  on<Name extends keyof Events>(name: Name, handler: Handler<Events[Name]>): this {
    this.#handlers ??= new Map();
    this.#handlers.set(name, [...(this.#handlers.get(name) ?? []), handler]);
    return this;
  }

  off<Name extends keyof Events>(name: Name, handler: Handler<Events[Name]>): this {
    const rest = this.#handlers?.get(name)?.filter((other) => other !== handler) ?? [];
    if (rest.length > 0) this.#handlers?.set(name, rest);
    else this.#handlers?.delete(name);
    return this;
  }

  /**
   * Attaches a behavior's handlers, with the behavior as their `this`. Returns the function that detaches them. With a
   * name, the behavior takes the place of any other of that name.
   *
   * @example
   * app.attachBehavior('audit', { events: () => ({ afterAction: ({ controller }) => console.log(controller.route) }) });
   */
  attachBehavior(name: string, behavior: Behavior<Events>): () => void;
  attachBehavior(behavior: Behavior<Events>): () => void;
  attachBehavior(...args: unknown[]): () => void {
    const isNamed = typeof args[0] === 'string';
    const attach = (...[first, second]: unknown[]): (() => void) =>
      isNamed
        ? this.#behaviors.add(first as string, second as Behavior<Events>)
        : this.#attach(first as Behavior<Events>);
    return guard(attach, isNamed ? ATTACH_NAMED : ATTACH, warnProcess)(...args);
  }

  /** The behavior that was attached under a name, enabled or not. */
  getBehavior<Found extends Behavior<Events> = Behavior<Events>>(name: string): Found | undefined {
    return this.#named?.get(name) as Found | undefined;
  }

  /** Removes a named behavior and its handlers. Returns it, or undefined if there was none. */
  detachBehavior(name: string): Behavior<Events> | undefined {
    return this.#named?.remove(name);
  }

  /** Attaches a disabled behavior's handlers again, after all others. */
  enableBehavior(name: string): void {
    this.#behaviors.setEnabled(name, true);
  }

  /** Stops a named behavior's handlers, and keeps the behavior. */
  disableBehavior(name: string): void {
    this.#behaviors.setEnabled(name, false);
  }

  get #behaviors(): NamedBehaviors<Behavior<Events>> {
    return (this.#named ??= new NamedBehaviors((behavior) => this.#attach(behavior)));
  }

  #attach(behavior: Behavior<Events>): () => void {
    const handlers = Object.entries(behavior.events()) as [keyof Events, Handler<unknown>][];
    // `on` refuses what is no function.
    const bound = handlers
      .filter(([, handler]) => handler !== undefined)
      .map(([name, handler]) => [name, typeof handler === 'function' ? handler.bind(behavior) : handler] as const);
    for (const [name, handler] of bound) this.on(name, handler);
    return () => {
      for (const [name, handler] of bound) this.off(name, handler);
    };
  }

  hasHandlers(name: keyof Events): boolean {
    return this.#handlers !== undefined && this.#handlers.has(name);
  }

  /** Calls the handlers in the order they were attached. It gives a promise only if one of them does. */
  trigger<Name extends keyof Events>(name: Name, event: Events[Name]): MaybePromise<void> {
    const handlers = this.#handlers?.get(name) as Handler<Events[Name]>[] | undefined;
    if (handlers === undefined) return;
    event.handled = false;
    return callFrom(0, handlers, event);
  }
}

const name = required(kind('a string', (value) => typeof value === 'string' || typeof value === 'symbol'));

const behavior = required(withMethod('events'));
const named = { name: required(NAME) };

const ATTACH = new Signature('emitter.attachBehavior', { behavior });
const ATTACH_NAMED = new Signature('emitter.attachBehavior', { ...named, behavior });

const SIGNATURES = signatures('emitter', {
  on: { name, handler: strict(FUNCTION) },
  off: { name, handler: required(FUNCTION) },
  getBehavior: named,
  detachBehavior: named,
  enableBehavior: named,
  disableBehavior: named,
  trigger: { name, event: required(OBJECT) },
});

guardMethods(Emitter, SIGNATURES, (_, mistake) => warnProcess(mistake));

/** An event that a handler can cancel by returning something to answer with. */
interface Answerable {
  takeAnswer?(answer: unknown): void;
}

function callFrom<Event extends StoppableEvent>(
  index: number,
  handlers: Handler<Event>[],
  event: Event,
): MaybePromise<void> {
  const handler = handlers[index];
  if (handler === undefined || event.handled || ('isValid' in event && event.isValid === false)) return;
  const next = (answer: unknown): MaybePromise<void> => {
    if (answer === false && 'isValid' in event) event.isValid = false;
    else if (answer !== undefined) (event as Answerable).takeAnswer?.(answer);
    return callFrom(index + 1, handlers, event);
  };
  const answer = handler(event);
  return isThenable(answer) ? Promise.resolve(answer).then(next) : next(answer);
}
