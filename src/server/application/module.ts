import { ComponentSet, type ComponentDefinition } from '../../core/components/component-set.js';
import type { Constructor, Definition } from '../../core/configure.js';
import { Emitter, type Behavior, type Handlers, type StoppableEvent } from '../../core/events.js';
import { suggest } from '../../core/suggest.js';
import type { UrlManagerOptions } from '../routing/url-manager.js';
import { errors } from './errors.js';
import type { ActionEvent, ActionEvents } from './events.js';
import type { Application, Controller, ControllerContext } from './forward-types.js';

/** The type of each component, by id. Add yours: `declare module 'mullion' { interface Components { … } }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Components {}

/** The types of the `params` option, which a site adds to as it does to `Components`. */
export interface AppParams {
  [name: string]: unknown;
}

export type ComponentDefinitions = { [Id in keyof Components]?: ComponentDefinition<Components[Id], Module> } & Record<
  string,
  ComponentDefinition<unknown, Module>
>;

/** What the application and a module can both be told. Paths start at its `basePath`, or at an alias. */
export interface ModuleSettings<Events> {
  params?: Partial<AppParams>;
  components?: ComponentDefinitions;
  /** Settings for the folders in `modules/`, and modules from elsewhere. */
  modules?: ModuleDefinitions;
  /** Controllers by id, besides or in place of those in `controllerPath`. */
  controllerMap?: Record<string, Definition<Controller, [ControllerContext]>>;
  /** The default is `controllers`. */
  controllerPath?: string;
  /** `site/index` by default, and `default/index` in a module. */
  defaultRoute?: string;
  /** False for none. The application's default is `main`, if it has one; a module's is its parent's. */
  layout?: string | false;
  /** Event handlers. */
  on?: Handlers<Events>;
  /** A list, or by name. One that has a name can be disabled and detached by it. */
  behaviors?: Behavior<Events>[] | Record<string, Behavior<Events>>;
}

export type ModuleClass = Constructor<Module, [ModuleContext]> & { file?: string };

export interface ModuleConfig extends ModuleSettings<ActionEvents> {
  class?: ModuleClass;
  enabled?: boolean;
  /** The default is the folder of its class's `static file`, or else `modules/<id>`. */
  basePath?: string | URL;
  viewPath?: string;
  layoutPath?: string;
  /** URL rules. Their patterns start at `urlPrefix`, and their routes at the module. */
  rules?: UrlManagerOptions['rules'];
  /** The default is the module's route. */
  urlPrefix?: string;
  /** Values for the fields of its class. */
  [field: string]: unknown;
}

export type ModuleDefinitions = Record<string, ModuleConfig | ModuleClass> | string[];

/** What a module's constructor is given, and passes on to `super`. */
export interface ModuleContext {
  readonly id: string;
  readonly basePath: string;
  readonly parent: Module | undefined;
}

/** A part of a site with its own controllers, views, widgets and components. Its fields are its settings. */
export class Module<
  Events extends ActionEvents & Record<keyof Events, StoppableEvent> = ActionEvents,
> extends Emitter<Events> {
  /** A module in a package sets this to `import.meta.url`, to say where its folders are. */
  static file: string | undefined;

  params = {} as AppParams;
  components: ComponentDefinitions = {};
  modules: ModuleDefinitions = {};
  controllerMap: NonNullable<ModuleSettings<Events>['controllerMap']> = {};
  controllerPath = 'controllers';
  viewPath: string | undefined;
  layoutPath: string | undefined;
  defaultRoute: string | undefined;
  /** False for none; undefined for its parent's. */
  layout: string | boolean | undefined;
  rules: UrlManagerOptions['rules'];
  urlPrefix: string | undefined;

  readonly #context: ModuleContext;
  readonly #components: ComponentSet<Module>;
  readonly #children = new Map<string, Module>();

  constructor(context: ModuleContext) {
    super();
    const { parent } = (this.#context = context);
    const self = this as unknown as Module;
    this.#components = new ComponentSet(self, parent === undefined ? undefined : parent.#components);
    if (parent !== undefined) parent.#children.set(context.id, self);
  }

  /** @internal */
  static closeComponents(module: Module): Promise<void> {
    return module.#components.close();
  }

  get id(): string {
    return this.#context.id;
  }

  /** Where its routes start, such as `shop/stock`. It is empty for the application. */
  get route(): string {
    const { parent, id } = this.#context;
    return parent === undefined ? '' : joinRoute(parent.route, id);
  }

  get basePath(): string {
    return this.#context.basePath;
  }

  get parent(): Module | undefined {
    return this.#context.parent;
  }

  get app(): Application {
    return this.parent?.app ?? (this as unknown as Application);
  }

  /** Runs once at start-up, when its settings are in place. It may be async. */
  init?(): unknown;

  /** Runs before each action in it, or in the modules inside it. Returning false or an answer cancels it. */
  beforeAction?(event: ActionEvent): unknown;

  /** Runs after each of those actions, and may change `event.result`. */
  afterAction?(event: ActionEvent): unknown;

  /** A component of this module or its parents, made on first use. A disabled one is null. */
  get<Id extends keyof Components>(id: Id): Components[Id];
  get(id: string): unknown;
  get(id: string): unknown {
    return this.#components.get(id);
  }

  /** Adds a component, or replaces one. */
  set(id: string, definition: ComponentDefinition<unknown, Module>): void {
    this.#components.set(id, definition);
  }

  has(id: string): boolean {
    return this.#components.ids().includes(id);
  }

  hasModule(id: string): boolean {
    return this.#children.has(id);
  }

  /** A module inside this one, such as `shop` or `shop/stock`. */
  getModule(path: string): Module {
    const [id = '', ...rest] = path.split('/');
    const child = this.#children.get(id);
    if (child === undefined) throw errors.MULLION_UNKNOWN_MODULE(id, suggest(id, this.#children.keys()));
    return rest.length === 0 ? child : child.getModule(rest.join('/'));
  }
}

/** @internal */
export function joinRoute(start: string, rest: string): string {
  return start === '' || rest === '' ? start + rest : `${start}/${rest}`;
}
