import type TS from 'typescript';
import { Source } from '../../../view/compiler/source.js';
import type { SiteClass } from '../../check/classes/site-classes.js';
import { type Entry, type Place, placeIn, placeOfWords } from './entry.js';

type Description = Pick<Entry, 'detail' | 'notes' | 'places'>;

export function placeOfNode(node: TS.NamedDeclaration): Place {
  const { fileName, text } = node.getSourceFile();
  return placeIn(new Source(fileName, fileName, text), (node.name ?? node).getStart());
}

export function commentOf(symbol: TS.Symbol | undefined, checker: TS.TypeChecker): string {
  return (symbol?.getDocumentationComment(checker) ?? []).map(({ text }) => text).join('');
}

export function describeClass({ declared, source }: SiteClass): Description {
  if (declared === undefined) return { places: placeOfWords(source, 'class') };
  return { notes: commentOf(declared.instance.getSymbol(), declared.checker), places: [placeOfNode(declared.node)] };
}

/** Without TypeScript, all that is known of a member is where its name first stands. */
export function describeMember({ declared, source }: SiteClass, name: string): Description {
  const symbol = declared?.instance.getProperty(name);
  if (declared === undefined || symbol === undefined)
    return { places: source?.text.includes(name) ? placeOfWords(source, 'class', name) : [] };
  const { checker } = declared;
  return {
    detail: `${name}: ${checker.typeToString(checker.getTypeOfSymbol(symbol))}`,
    notes: commentOf(symbol, checker),
    places: symbol.declarations?.map(placeOfNode),
  };
}

/** The strings that a member's type lists. */
export function choicesOf({ declared }: SiteClass, name: string): string[] {
  const symbol = declared?.instance.getProperty(name);
  const type = symbol && declared!.checker.getTypeOfSymbol(symbol);
  return (type?.isUnion() ? type.types : []).flatMap((each) => (each.isStringLiteral() ? each.value : []));
}
