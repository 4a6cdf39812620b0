import { checkKeys } from '../../../core/configure.js';
import { andThen, isThenable } from '../../../core/maybe-promise.js';
import type { UrlValue } from '../../../core/url-values.js';
import type { Html } from '../../../html/html.js';
import { html } from '../../../html/template.js';
import { Model, type Rows } from '../../../model/model.js';
import { describeType, errors, expectName } from '../../../view/errors.js';
import type { MergeProp, WidgetResult } from '../../widget.js';
import { refuse } from '../check-props.js';
import { ElementWidget } from '../element-widget.js';
import { errors as ownErrors } from '../errors.js';
import { resolveProp } from '../link-items.js';
import { mergeOptions } from '../merge-options.js';
import { placeField } from './field.js';
import { inputNames, keptQuery } from './kept-query.js';
import { FIELD_OPTIONS, type FieldOptions } from './options.js';
import { type Mention, ShownModels } from './shown-models.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];

/** A field or a summary, whose markup the form may replace once its whole body is known. */
interface Part {
  mentions: Mention[];
  markup: Html;
  render(): Html | Promise<Html>;
}

/** A form for models. Its body has a `Field`, or calls `field`, for each input. */
export class ActiveForm extends ElementWidget {
  static override mergeProps: Record<string, MergeProp> = { fieldDefaults: mergeOptions };

  /** A URL, or a route with its parameters. The default is the current URL. */
  action: UrlValue | undefined = undefined;
  /** `put`, `patch` and `delete` are sent as a POST with `_method`. */
  method: 'get' | 'post' | 'put' | 'patch' | 'delete' = 'post';
  /** Checks in the browser the rules that can be checked there. */
  clientValidation = true;
  /** Asks the server about the other rules, as each field changes. */
  ajaxValidation = false;
  /** Options for every field. */
  fieldDefaults: FieldOptions = {};

  readonly #shown = new ShownModels(this);
  readonly #fields = new Map<Mention, Part>();
  readonly #summaries: Part[] = [];
  /** Set while the body is read to learn the order of its parts. */
  #printed: Set<Mention> | undefined;
  #hasFiles = false;
  #needsScript = false;
  #hasRun = false;

  override init(): void {
    super.init();
    // A template cannot import the class, so it asks by name.
    for (const key of [ActiveForm, 'ActiveForm']) this.page.provide(key, this);
    // Now, since a form round a fragment never runs.
    this.page.reportForm(() => this.#shown.report());
    this.#keepInputOutOfCache();
  }

  /** An attribute's label, input, hint and error. In a tabular form, name it with its row: `[3]title`. */
  field(model: Model, attribute: string, options?: FieldOptions): Html | Promise<Html> {
    expectModel(model);
    expectName("A field's attribute", attribute);
    if (typeof (options ?? {}) !== 'object') {
      throw errors.MULLION_BAD_ARGUMENT(
        "A field's options",
        "an object, such as { type: 'textarea' }",
        describeType(options),
      );
    }
    const given = mergeOptions({ ...this.fieldDefaults }, { ...options }) as FieldOptions;
    checkKeys(given, FIELD_OPTIONS);
    const placed = placeField(this, this.#shown, model, attribute, given);
    const field = placed.describe();
    if (this.page.isInInnerCache) throw ownErrors.MULLION_FIELD_APART(attribute, 'is in a cached region');
    if (this.#hasRun && field.type === 'file' && !this.#hasFiles)
      throw ownErrors.MULLION_FIELD_APART(attribute, 'is deferred');
    this.#hasFiles ||= field.type === 'file';
    this.#needsScript ||= field.needsScript;
    const view = given.view ?? 'field';
    return andThen(this.render(view, { field }), (markup) => {
      const part = { mentions: [placed.shown], markup, render: () => this.render(view, { field: placed.describe() }) };
      this.#fields.set(placed.shown, part);
      return this.#print(part);
    });
  }

  /** A list of errors, each linked to its field. The default is those of every model that the form has a field for. */
  errorSummary(models?: Model | Rows): Html {
    const chosen = models instanceof Model ? [models] : models && Object.values(models);
    const mentions = (chosen ?? []).map((model) => this.#shown.note(expectModel(model)));
    // The summary may be in a cached region of its own, inside the form.
    this.#keepInputOutOfCache();
    const render = (): Html | Promise<Html> => this.#renderSummary(chosen);
    // It comes before its fields, so `run` renders it again. This first version is for a widget that reads its body.
    const part = { mentions, markup: html`${render()}`, render };
    this.#summaries.push(part);
    return this.#print(part);
  }

  override run(): WidgetResult | Promise<WidgetResult> {
    const method = String(this.method).toLowerCase();
    if (!METHODS.includes(method)) throw refuse('method', `one of ${METHODS.join(', ')}`, this.method);
    const { context } = this;
    const given = this.action && resolveProp(this, this.action);
    const action = given ?? (context.hasServer ? context.url.to() : undefined);
    if (given == null) this.page.dependOnUrl();
    this.#hasRun = true;

    const outdated = [...this.#sortFields(), ...this.#summaries];
    const render = (fresh: Html[]): Html | Promise<Html> => {
      fresh.forEach((markup, index) => (outdated[index]!.markup = markup));
      return this.render('active-form', {
        action,
        method: method === 'get' ? 'get' : 'post',
        enctype: this.#hasFiles ? 'multipart/form-data' : undefined,
        hiddenFields: this.#hiddenFields(method, action),
        needsScript: this.#needsScript,
      });
    };
    const fresh = outdated.map((part) => part.render());
    if (!fresh.some(isThenable)) return render(fresh as Html[]);
    return Promise.all(fresh.map((each) => Promise.resolve(each))).then(render);
  }

  #print(part: Part): Html {
    return this.page.placeholder(() => {
      for (const mention of part.mentions) this.#printed?.add(mention);
      return part.markup;
    });
  }

  /** Fields are made as their parts of the body become ready. Returns those that the document's order changes. */
  #sortFields(): Part[] {
    if (this.#summaries.length === 0 && !this.#shown.hasTwins) return [];
    const printed = (this.#printed = new Set());
    this.page.peek(this.content);
    this.#printed = undefined;
    return this.#shown.sort(printed).flatMap((field) => this.#fields.get(field) ?? []);
  }

  /** The answer to a submit may show what this visitor typed. */
  #keepInputOutOfCache(): void {
    const { context } = this;
    if (context.hasServer && !['GET', 'HEAD'].includes(context.request.method)) this.page.preventCaching();
  }

  /** What the form sends besides its body's inputs. */
  #hiddenFields(method: string, action = ''): [name: string, value: unknown][] {
    if (method !== 'get') {
      const token = this.#staysOnSite(action) ? this.page.csrfToken : undefined;
      const fields = { _csrf: token, _method: method === 'post' ? undefined : method.toUpperCase() };
      return Object.entries(fields).filter(([, value]) => value !== undefined);
    }
    return keptQuery(action, () => [...this.#shown.names, ...inputNames(this.page.peek(this.content), this.id)]);
  }

  /** Another site must not be given the visitor's token. */
  #staysOnSite(action: string): boolean {
    if (!this.context.hasServer) return false;
    const { origin } = this.context.request;
    const hosts = [origin, this.context.app.urlManager.hostInfo || origin].map((own) => new URL(own).host);
    return URL.canParse(action, origin) && hosts.includes(new URL(action, origin).host);
  }

  #renderSummary(models: Model[] | undefined): Html | Promise<Html> {
    const shown = this.#shown;
    const prefixes = models && shown.prefixesOf(models);
    return this.render('error-summary', { items: shown.summaryOf(models), prefixes });
  }
}

function expectModel(model: unknown): Model {
  if (model instanceof Model) return model;
  throw errors.MULLION_BAD_ARGUMENT("A form's model", 'an instance of a class that extends Model', describeType(model));
}
