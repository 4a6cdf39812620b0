import { CompletionItemKind } from 'vscode-languageserver';
import { type Entry, placeOfWords } from './entry.js';
import type { Surroundings } from './surroundings.js';

const NOTES = new Map(
  Object.entries({
    $content: "In a layout, the view. In a widget's view, its body.",
    $page: 'The page that is being rendered: its title, params, theme, language and assets.',
    $url: 'Returns the URL of a route.',
    $asset: 'Returns the URL of a file in `public/`, with its version.',
    $part: 'Prints the attributes of an element that a theme may restyle.',
    $attrs: 'Prints attributes from objects, merging their classes and styles.',
    $html: 'The tag for markup in code, and the helpers that make elements.',
    $t: 'Translates a message, and fills in its placeholders.',
    $format: "Formats dates, numbers and more, in the page's language.",
    $app: 'The application.',
    $request: 'The request that is being answered.',
    $user: 'The visitor, who may be a guest.',
    $session: "The visitor's session.",
    include: "Renders another view, which inherits this one's data.",
    includeAsync: 'Returns a promise of the complete markup of another view.',
    layout: 'Wraps this view in a layout. `false` means none.',
    block: 'As an output, prints a block. As a statement, fills it.',
    blockAsync: 'As `block`, and returns a promise of the complete markup.',
    appendBlock: "Adds something after a block's content.",
    prependBlock: "Adds something before a block's content.",
    parentBlock: 'Inside a fill, prints what the block would have shown without it.',
    widget: 'Renders a widget.',
    beginWidget: "Begins a widget's body, and returns the widget.",
    endWidget: 'Ends the body that `beginWidget` began.',
    slot: 'Fills a slot of the widget whose body this is.',
    boundary: 'Prints a fallback if its body fails.',
    cache: "Keeps its body's markup in the cache.",
    dynamic: 'Renders a widget anew for each request, inside cached markup.',
    fragment: 'Names a part of the view that can be rendered alone.',
    defer: 'In a streamed page, sends its body when that is ready.',
    capture: "Returns a body's markup as a plain string.",
    captureAsync: "Returns a promise of a body's markup, as a plain string.",
    output: 'Prints a value as it is, without escaping.',
  }),
);

/** The `$` names, the directives and the site's globals. A directive's name may start with `this.`. */
export function vocabularyOf({ catalog, file, kept, configSource }: Surroundings): Entry[] {
  const { variables, directives, globals } = catalog.templates.fromFile(file).options;
  const own = kept.subject.open.config.directives ?? {};
  const ofSite = (option: string, name: string): Partial<Entry> => ({
    notes: `From the site's \`${option}\` option.`,
    places: placeOfWords(configSource, option, name),
  });
  const notesOn = (name: string): Partial<Entry> => ({
    notes: NOTES.get(name.replace('this.', '').replace('renderPartial', 'include')),
  });
  return [
    ...Array.from(globals.keys(), (name) => ({ name, kind: CompletionItemKind.Constant, ...ofSite('globals', name) })),
    ...Array.from(variables.keys(), (name) => ({ name, kind: CompletionItemKind.Variable, ...notesOn(name) })),
    ...Array.from(directives, ([name, { takes = ['…'] }]) => ({
      name,
      kind: CompletionItemKind.Function,
      detail: `${name}(${takes.join(', ')})`,
      ...(Object.hasOwn(own, name) ? ofSite('directives', name) : notesOn(name)),
    })),
    {
      name: 'it',
      kind: CompletionItemKind.Variable,
      notes: "The view's data as an object, for names that may be left out.",
    },
  ];
}
