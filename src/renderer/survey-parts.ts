import path from 'node:path';
import { MullionError } from '../core/errors.js';
import { nearest, suggest } from '../core/suggest.js';
import type { Survey } from '../core/survey/survey.js';
import { isRecord } from '../html/merge-attributes.js';
import { describeType } from '../view/errors.js';
import type { Catalog } from '../view/files/catalog.js';
import type { Theme } from '../view/files/themes.js';
import { errors } from '../view/parts/errors.js';
import { knownPartsOfView, valueAt } from '../view/parts/view-parts.js';
import { errors as widgetErrors } from '../widgets/errors.js';
import type { WidgetOptions } from '../widgets/finding/registry.js';
import { knownPartsOf, takesParts } from '../widgets/widget-parts.js';
import type { WidgetType } from '../widgets/widget-type.js';

/** An error, and the path to the key that it is about. */
type Mistake = [error: MullionError, ...keys: string[]];

const keysOf = (value: unknown): string[] => (isRecord(value) ? Object.keys(value) : []);

/** Reports the parts and states that themes and `widgetDefaults` set, and that no view has. */
export function surveyParts(
  survey: Survey,
  catalog: Catalog,
  themes: readonly Theme[],
  types: readonly WidgetType[],
  { widgetDefaults = {} }: WidgetOptions,
): void {
  const finder = new PartMistakes(catalog, types);
  for (const theme of themes) {
    for (const [error, ...keys] of finder.inTheme(theme)) {
      const { line } = theme.settings.locate(error, ...keys);
      survey.report(
        theme.settings.source.file,
        new MullionError(error.code, `${theme.settings.shownAs}:${line}: ${error.message}`),
        line,
      );
    }
  }
  const { basePath } = catalog.site;
  for (const [name, props] of Object.entries(widgetDefaults)) {
    for (const [{ code, message }] of finder.inProp(name, props?.parts)) {
      const config = [...survey.list(basePath).keys()].find((file) => file.startsWith('mullion.config.'));
      survey.report(path.join(basePath, config ?? ''), new MullionError(code, `widgetDefaults.${name}: ${message}`));
    }
  }
}

class PartMistakes {
  constructor(
    private readonly catalog: Catalog,
    private readonly types: readonly WidgetType[],
  ) {}

  inTheme(theme: Theme): Mistake[] {
    const at = (keys: string[], find: (value: unknown) => Mistake[]): Mistake[] =>
      find(valueAt(theme, ...keys)).map(([error, ...rest]) => [error, ...keys, ...rest]);
    const inProps = (name: string, ...keys: string[]): Mistake[] =>
      at([...keys, 'parts'], (parts) => this.inProp(name, parts));
    const all = valueAt(theme, 'parts');
    const example = '{ "Alert": { "root": { "class": "wide" } } }';
    const malformed: Mistake[] =
      all == null || isRecord(all) ? [] : [[errors.MULLION_BAD_PARTS('"parts"', example, describeType(all)), 'parts']];
    return [
      ...malformed,
      ...keysOf(all).flatMap((name) => at(['parts', name], (parts) => this.inSection(name, parts, theme))),
      ...keysOf(valueAt(theme, 'widgets')).flatMap((name) => inProps(name, 'widgets', name)),
      ...keysOf(valueAt(theme, 'skins')).flatMap((name) =>
        keysOf(valueAt(theme, 'skins', name)).flatMap((skin) => inProps(name, 'skins', name, skin)),
      ),
    ];
  }

  inProp(name: string, parts: unknown): Mistake[] {
    const types = parts == null ? [] : this.named(name);
    return types.every((type) => takesParts(type, this.catalog)) ? this.inAll(types, parts) : [];
  }

  private inSection(name: string, parts: unknown, theme: Theme): Mistake[] {
    const types = this.named(name);
    const replacements = theme.line.flatMap((each) => this.named(valueAt(each, 'replace', name)));
    if (types.length > 0) return this.inAll([...types, ...replacements], parts);
    const ofView = knownPartsOfView(name, this.catalog);
    if (ofView !== undefined) return ofView.mistakesIn(parts);

    const names = [...this.types.map((type) => type.name), 'system/error', 'system/partial-error', 'system/exception'];
    if (name.startsWith('system/error'))
      return [[errors.MULLION_UNKNOWN_PART_OWNER(name, ' All the error pages go by "system/error".')]];
    // A name that is near no other may belong to a widget that is only ever passed by class.
    const isWidget = /(?:^|\/)\p{Lu}[^/]*$/u.test(name);
    if (isWidget && nearest(name, names) === undefined) return [];
    return [
      [
        (isWidget ? widgetErrors.MULLION_UNKNOWN_WIDGET : errors.MULLION_UNKNOWN_PART_OWNER)(
          name,
          suggest(name, names),
        ),
      ],
    ];
  }

  /** Several widgets may go by one name, each under its theme. A key need suit only one of them. */
  private inAll(types: WidgetType[], parts: unknown): Mistake[] {
    const [first = [], ...others] = types.map((type) => knownPartsOf(type, this.catalog).mistakesIn(parts));
    return first.filter(([, key]) => others.every((mistakes) => mistakes.some(([, other]) => other === key)));
  }

  private named(name: unknown): WidgetType[] {
    return this.types.filter((type) => type.name === name);
  }
}
