import { suggest } from '../../core/suggest.js';
import { errors as viewErrors } from '../../view/errors.js';
import type { Theme, Themes } from '../../view/files/themes.js';
import { errors } from '../errors.js';
import type { Props } from '../props/props.js';
import type { ThemedWidget, WidgetType } from '../widget-type.js';

type Section = 'widgets' | 'skins' | 'replace';

/** Applies what `theme.json` says about widgets. */
export class ThemedWidgets {
  private readonly byTheme = new WeakMap<Theme, Map<WidgetType, ThemedWidget>>();

  constructor(
    private readonly find: (name: string, theme: Theme) => WidgetType,
    /** The widget of this name that a theme has of its own, or from a parent. */
    private readonly own: (name: string, theme: Theme) => WidgetType | undefined,
  ) {}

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
    const type = this.replacement(original, theme) ?? original;
    const names = [...new Set([original.name, type.name])];
    const skins = new Map<string, Props>();
    let defaults = type.merged.stack(original.themed.defaults, type === original ? {} : type.themed.defaults);
    for (const each of theme.line.toReversed()) {
      for (const name of names) {
        // A shipped theme knows only the built-in widgets, and a site may have its own in the place of one.
        const isMeant = !each.isShipped && this.means(each, name === type.name ? type : original);
        defaults = type.merged.stack(defaults, propsAt(each, type, isMeant, 'widgets', name));
        for (const skin of Object.keys(objectAt(each, 'skins', name))) {
          skins.set(skin, type.merged.stack(skins.get(skin), propsAt(each, type, isMeant, 'skins', name, skin)));
        }
      }
    }
    return { type, defaults: Object.keys(defaults).length > 0 ? defaults : undefined, skins };
  }

  /** Whether a theme means this very widget by its name, rather than one that hides it or that it hides. */
  private means(theme: Theme, type: WidgetType): boolean {
    return this.own(type.name, theme)?.views.theme?.folder === type.views.theme?.folder;
  }

  private replacement(original: WidgetType, under: Theme): WidgetType | undefined {
    const { name } = original;
    const theme = under.line.find((each) => Object.hasOwn(objectAt(each, 'replace'), name));
    if (theme === undefined || !this.means(theme, original)) return undefined;
    try {
      return this.find(String(objectAt(theme, 'replace')[name]), under);
    } catch (error) {
      throw theme.settings.locate(error, 'replace', name);
    }
  }
}

/** A view may name a skin that only some themes have. One that none has is a mistake. */
export function checkSkin(skin: string, widget: string, theme: Theme | undefined, themes: Themes): void {
  const known = [...themes.inUse(), ...(theme?.line ?? [])].flatMap((each) =>
    Object.keys(objectAt(each, 'skins', widget)),
  );
  if (!known.includes(skin))
    throw errors.MULLION_UNKNOWN_SKIN(widget, skin, suggest(skin, known), theme?.settings.shownAs);
}

function objectAt({ settings }: Theme, ...keys: string[]): Props {
  return keys.reduce<Props>((holder, key, index) => {
    const value = Object.hasOwn(holder, key) ? holder[key] : {};
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Props;
    throw settings.locate(viewErrors.MULLION_BAD_THEME(`"${key}" must hold an object.`), ...keys.slice(0, index + 1));
  }, settings.values);
}

/** Of props that were meant for another widget of the same name, those that fit are taken. */
function propsAt(theme: Theme, type: WidgetType, isMeant: boolean, ...keys: string[]): Props {
  const props = objectAt(theme, ...keys);
  if (!isMeant) return Object.fromEntries(Object.entries(props).filter(([name]) => type.props?.has(name) ?? true));
  for (const name of Object.keys(props)) {
    try {
      type.props?.check(name);
    } catch (error) {
      throw theme.settings.locate(error, ...keys, name);
    }
  }
  return props;
}
