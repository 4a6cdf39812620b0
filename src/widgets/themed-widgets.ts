import { suggest } from '../core/suggest.js';
import { errors as viewErrors } from '../view/errors.js';
import type { Theme, Themes } from '../view/files/themes.js';
import { errors } from './errors.js';
import type { Props } from './props.js';
import type { ThemedWidget, WidgetType } from './widget-type.js';

type Section = 'widgets' | 'skins' | 'replace';

/** Applies what `theme.json` says about widgets. */
export class ThemedWidgets {
  private readonly byTheme = new WeakMap<Theme, Map<WidgetType, ThemedWidget>>();

  constructor(private readonly find: (name: string) => WidgetType) {}

  of(type: WidgetType, theme: Theme | undefined): ThemedWidget {
    if (theme === undefined) return type.themed;
    let themedWidgets = this.byTheme.get(theme);
    if (themedWidgets === undefined) this.byTheme.set(theme, (themedWidgets = new Map<WidgetType, ThemedWidget>()));
    let themed = themedWidgets.get(type);
    if (themed === undefined) themedWidgets.set(type, (themed = this.make(type, theme)));
    return themed;
  }

  /** The names that a theme says anything about. */
  namesIn(theme: Theme): [Section, string][] {
    const sections: Section[] = ['widgets', 'skins', 'replace'];
    return sections.flatMap((section) =>
      Object.keys(objectAt(theme, section)).map((name): [Section, string] => [section, name]),
    );
  }

  private make(original: WidgetType, theme: Theme): ThemedWidget {
    const line = lineOf(theme);
    const type = this.replacement(original, line) ?? original;
    const names = [...new Set([original.name, type.name])];
    const skins = new Map<string, Props>();
    let defaults = type.merged.stack(original.themed.defaults, type === original ? {} : type.themed.defaults);
    for (const each of line.toReversed()) {
      for (const name of names) {
        defaults = type.merged.stack(defaults, propsAt(each, type, 'widgets', name));
        for (const skin of Object.keys(objectAt(each, 'skins', name))) {
          skins.set(skin, type.merged.stack(skins.get(skin), propsAt(each, type, 'skins', name, skin)));
        }
      }
    }
    return { type, defaults: Object.keys(defaults).length > 0 ? defaults : undefined, skins };
  }

  private replacement({ name }: WidgetType, line: Theme[]): WidgetType | undefined {
    const theme = line.find((each) => Object.hasOwn(objectAt(each, 'replace'), name));
    if (theme === undefined) return undefined;
    try {
      return this.find(String(objectAt(theme, 'replace')[name]));
    } catch (error) {
      throw theme.settings.locate(error, 'replace', name);
    }
  }
}

/** A view may name a skin that only some themes have. One that none has is a mistake. */
export function checkSkin(skin: string, widget: string, theme: Theme | undefined, themes: Themes): void {
  const known = themes.names().flatMap((name) => Object.keys(objectAt(themes.get(name), 'skins', widget)));
  if (!known.includes(skin))
    throw errors.MULLION_UNKNOWN_SKIN(widget, skin, suggest(skin, known), theme?.settings.shownAs);
}

function lineOf(theme: Theme | undefined): Theme[] {
  return theme === undefined ? [] : [theme, ...lineOf(theme.parent)];
}

function objectAt({ settings }: Theme, ...keys: string[]): Props {
  return keys.reduce<Props>((holder, key, index) => {
    const value = Object.hasOwn(holder, key) ? holder[key] : {};
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Props;
    throw settings.locate(viewErrors.MULLION_BAD_THEME(`"${key}" must hold an object.`), ...keys.slice(0, index + 1));
  }, settings.values);
}

function propsAt(theme: Theme, type: WidgetType, ...keys: string[]): Props {
  const props = objectAt(theme, ...keys);
  for (const name of Object.keys(props)) {
    try {
      type.props?.check(name);
    } catch (error) {
      throw theme.settings.locate(error, ...keys, name);
    }
  }
  return props;
}
