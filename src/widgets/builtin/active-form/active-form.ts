import { checkKeys } from '../../../core/configure.js';
import { isThenable } from '../../../core/maybe-promise.js';
import type { Html } from '../../../html/html.js';
import { html } from '../../../html/template.js';
import { Model, type Rows } from '../../../model/model.js';
import { describeType, errors, expectName } from '../../../view/errors.js';
import type { MergeProp, WidgetResult } from '../../widget.js';
import { refuse } from '../check-props.js';
import { ElementWidget } from '../element-widget.js';
import { errors as ownErrors } from '../errors.js';
import { mergeOptions } from '../merge-options.js';
import { createField } from './field.js';
import { FIELD_OPTIONS, type FieldOptions } from './options.js';
import { ShownModels } from './shown-models.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];

interface Summary {
  models: Model[] | undefined;
  markup: Html;
}

/** A form for models. Its body calls `field` for each input. */
export class ActiveForm extends ElementWidget {
  static override mergeProps: Record<string, MergeProp> = { fieldDefaults: mergeOptions };

  /** The default is the current URL. */
  action: string | undefined = undefined;
  method: 'get' | 'post' | 'put' | 'patch' | 'delete' = 'post';
  /** Checks in the browser the rules that can be checked there. */
  clientValidation = true;
  /** Asks the server about the other rules, as each field changes. */
  ajaxValidation = false;
  /** Options for every field. */
  fieldDefaults: FieldOptions = {};

  readonly #shown = new ShownModels();
  readonly #summaries: Summary[] = [];
  #hasFiles = false;
  #needsScript = false;
  #hasRun = false;

  override init(): void {
    super.init();
    // Now, since a form round a fragment never runs, and one in a streamed page may run late.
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
    const field = createField(this, this.#shown, model, attribute, given);
    if (this.page.isInInnerCache) throw ownErrors.MULLION_FIELD_APART(attribute, 'is in a cached region');
    if (this.#hasRun && field.type === 'file' && !this.#hasFiles)
      throw ownErrors.MULLION_FIELD_APART(attribute, 'is deferred');
    this.#hasFiles ||= field.type === 'file';
    this.#needsScript ||= field.needsScript;
    return this.render(given.view ?? 'field', { field });
  }

  /** A list of errors, each linked to its field. The default is those of every model that the form has a field for. */
  errorSummary(models?: Model | Rows): Html {
    const chosen = models instanceof Model ? [models] : models && Object.values(models);
    for (const model of chosen ?? []) this.#shown.note(expectModel(model));
    // The summary may be in a cached region of its own, inside the form.
    this.#keepInputOutOfCache();
    // It comes before its fields, so `run` renders it again. This first version is for a widget that reads its body.
    const summary = { models: chosen, markup: html`${this.#renderSummary(chosen)}` };
    this.#summaries.push(summary);
    return this.page.placeholder(() => summary.markup);
  }

  override run(): WidgetResult | Promise<WidgetResult> {
    const method = String(this.method).toLowerCase();
    if (!METHODS.includes(method)) throw refuse('method', `one of ${METHODS.join(', ')}`, this.method);
    const { context } = this;
    const action = this.action ?? (context.hasServer ? context.url.to() : undefined);
    if (this.action === undefined) this.page.dependOnUrl();
    this.#hasRun = true;

    const render = (summaries: Html[]): Html | Promise<Html> => {
      summaries.forEach((markup, index) => (this.#summaries[index]!.markup = markup));
      return this.render('active-form', {
        action,
        method: method === 'get' ? 'get' : 'post',
        enctype: this.#hasFiles ? 'multipart/form-data' : undefined,
        hiddenFields: this.#hiddenFields(method, action),
        needsScript: this.#needsScript,
      });
    };
    const summaries = this.#summaries.map(({ models }) => this.#renderSummary(models));
    if (!summaries.some(isThenable)) return render(summaries as Html[]);
    return Promise.all(summaries.map((each) => Promise.resolve(each))).then(render);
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
    // A browser replaces the action's query with the form's fields, and the route may be in that query.
    const query = new URLSearchParams(/\?([^#]*)/.exec(action)?.[1]);
    return [...query].filter(([name]) => !this.#shown.sends(name));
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
    return this.render('error-summary', { items: shown.summaryOf(models ?? shown.all), prefixes });
  }
}

function expectModel(model: unknown): Model {
  if (model instanceof Model) return model;
  throw errors.MULLION_BAD_ARGUMENT("A form's model", 'an instance of a class that extends Model', describeType(model));
}
