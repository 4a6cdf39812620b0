import { checkKeys } from '../../../core/configure.js';
import { andThen, isThenable } from '../../../core/maybe-promise.js';
import type { UrlValue } from '../../../core/url-values.js';
import type { Html } from '../../../html/html.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import { html } from '../../../html/template.js';
import { Model, type Rows } from '../../../model/model.js';
import { describeType, errors, expectName } from '../../../view/errors.js';
import type { MergeProp, WidgetResult } from '../../widget.js';
import { addProps } from '../added-props.js';
import { refuse } from '../check-props.js';
import { ElementWidget } from '../element-widget.js';
import { errors as ownErrors } from '../errors.js';
import { resolveProp } from '../link-items.js';
import { mergeOptions } from '../merge-options.js';
import type { PartKind } from './field-parts.js';
import { type Field, placeField } from './field.js';
import { HandLayout, type Part } from './hand-layout.js';
import { inputNames, keptQuery } from './kept-query.js';
import { FIELD_OPTIONS, type FieldOptions, INPUT_OPTIONS, type InputOptions } from './options.js';
import { type Mention, ShownModels } from './shown-models.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];

/** A form for models. Its body has a `Field`, or calls `field` or `input`, for each input. */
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
  /** Whether a browser sends it without leaving the page, and swaps it for the form in the answer. */
  declare inPlace: boolean | undefined;
  /** Options for every field. */
  fieldDefaults: FieldOptions = {};

  readonly #shown = new ShownModels(this);
  readonly #byHand = new HandLayout(this, this.#shown);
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
    this.#checkCall(model, attribute, options, "{ type: 'textarea' }");
    const given = mergeOptions({ ...this.fieldDefaults }, { ...options }) as FieldOptions;
    checkKeys(given, FIELD_OPTIONS);
    const placed = placeField(this, this.#shown, model, attribute, given);
    const field = this.#admit(attribute, placed.describe());
    this.#byHand.noteField(attribute, placed);
    const view = given.view ?? 'field';
    return andThen(this.render(view, { field }), (markup) => {
      const part = { mentions: [placed.shown], markup, render: () => this.render(view, { field: placed.describe() }) };
      this.#fields.set(placed.shown, part);
      return this.#print(part);
    });
  }

  /**
   * An attribute's input alone, with the rules that the browser checks. Its label, hint and error may be anywhere in the form.
   *
   * @example
   * <td><%= form.input(model, 'body', { type: 'textarea' }) %></td>
   */
  input(model: Model, attribute: string, options?: InputOptions): Html | Promise<Html> {
    this.#checkCall(model, attribute, options, "{ type: 'textarea' }");
    checkKeys({ ...options }, INPUT_OPTIONS);
    const given = mergeOptions({ ...this.fieldDefaults }, { ...options }) as FieldOptions;
    checkKeys(given, FIELD_OPTIONS);
    const placed = placeField(this, this.#shown, model, attribute, given);
    this.#admit(attribute, placed.describe());
    return andThen(this.#byHand.addInput(attribute, placed), (part) => this.#print(part));
  }

  /**
   * An attribute's label alone.
   *
   * @example
   * <th><%= form.label(model, 'email', { label: 'Your address' }) %></th>
   */
  label(model: Model, attribute: string, options?: Pick<FieldOptions, 'label' | 'attributes'>): Html | Promise<Html> {
    return this.#fieldPart('label', model, attribute, options);
  }

  /**
   * An attribute's hint alone, or nothing if it has none.
   *
   * @example
   * <%= form.hint(model, 'email', { hint: 'We never show it.' }) %>
   */
  hint(model: Model, attribute: string, options?: Pick<FieldOptions, 'hint' | 'attributes'>): Html | Promise<Html> {
    return this.#fieldPart('hint', model, attribute, options);
  }

  /**
   * The place for an attribute's first error, whether the server finds it or the browser does.
   *
   * @example
   * <%= form.error(model, 'email', { attributes: { class: 'small' } }) %>
   */
  error(model: Model, attribute: string, options?: Pick<FieldOptions, 'attributes'>): Html | Promise<Html> {
    return this.#fieldPart('error', model, attribute, options);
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
    if (addedProps(this).inPlace && context.hasServer) this.#sendInPlace();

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

  #checkCall(model: Model, attribute: string, options: object | undefined, example: string): void {
    expectModel(model);
    expectName("A field's attribute", attribute);
    if (typeof (options ?? {}) !== 'object')
      throw errors.MULLION_BAD_ARGUMENT("A field's options", `an object, such as ${example}`, describeType(options));
    if (this.page.isInInnerCache) throw ownErrors.MULLION_FIELD_APART(attribute, 'is in a cached region');
  }

  /** Notes what an input asks of the form's own tag. */
  #admit(attribute: string, field: Field): Field {
    if (this.#hasRun && field.type === 'file' && !this.#hasFiles)
      throw ownErrors.MULLION_FIELD_APART(attribute, 'is deferred');
    this.#hasFiles ||= field.type === 'file';
    this.#needsScript ||= field.needsScript;
    return field;
  }

  #fieldPart(kind: PartKind, model: Model, attribute: string, options?: FieldOptions): Html | Promise<Html> {
    this.#checkCall(model, attribute, options, "{ attributes: { class: 'small' } }");
    checkKeys({ ...options }, kind === 'error' ? ['attributes'] : [kind, 'attributes']);
    return andThen(this.#byHand.addPart(kind, model, attribute, { ...options }), (part) => this.#print(part));
  }

  /** By attributes, which a site's own view of the form prints too. */
  #sendInPlace(): void {
    const { page, context } = this;
    page.registerBundle('mullion-form-in-place');
    this.attributes = joinAttributes(this.attributes, {
      'data-mullion': 'FormInPlace',
      'data-form-in-place': page.stableId(this.id),
      'data-detached': page.isAjax,
      'data-failure-text': context.t(
        'mullion',
        'The form could not be sent. What you entered is still here. Please try again.',
      ),
    });
  }

  #print(part: Part): Html {
    return this.page.placeholder(() => {
      for (const mention of part.mentions) this.#printed?.add(mention);
      return part.markup;
    });
  }

  /** Fields are made as their parts of the body become ready. Returns those that the document's order changes. */
  #sortFields(): Part[] {
    if (this.#summaries.length === 0 && !this.#shown.hasTwins && !this.#byHand.isUsed) return [];
    const printed = (this.#printed = new Set());
    this.page.peek(this.content);
    this.#printed = undefined;
    const fields = this.#shown.sort(printed).flatMap((field) => this.#fields.get(field) ?? []);
    return [...fields, ...this.#byHand.complete(printed)];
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

const addedProps = addProps(ActiveForm, ['inPlace']);

function expectModel(model: unknown): Model {
  if (model instanceof Model) return model;
  throw errors.MULLION_BAD_ARGUMENT("A form's model", 'an instance of a class that extends Model', describeType(model));
}
