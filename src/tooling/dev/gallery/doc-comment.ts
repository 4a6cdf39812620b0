/** What the source says of one prop or slot. */
export interface MemberDocs {
  type?: string;
  description?: string;
  /** As the source spells it. */
  initial?: string;
  isRequired?: boolean;
}

/** What the source says of a widget. */
export interface SourceDocs {
  summary: string;
  props: Map<string, MemberDocs>;
}

/** A doc comment's prose, and then each of its tags, without the stars. */
function sectionsOf(comment: string): string[] {
  const text = comment.replace(/^\/\*\*|\*\/$/g, '').replace(/\n[ \t]*\*/g, '\n');
  return text.split(
    /(?<=^|\s)(?=@(?:param|slot|this|type|typedef|import|callback|example|mustUse|internal|default|see)\b)/,
  );
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function proseOf(comment: string): string {
  const [first = ''] = sectionsOf(comment);
  return first.startsWith('@') ? '' : oneLine(first);
}

const PARAM =
  /^\s*(?:\[\s*([\p{ID_Continue}$]+)\s*(?:=((?:[^[\]]|\[[^[\]]*\])*))?\]|([\p{ID_Continue}$]+)(?![\p{ID_Continue}$.[]))\s*-?([^]*)/u;

/** Each `@param {Type} [name=initial] - Description`. One for a member, such as `user.name`, is left out. */
export function paramsOf(comment: string): [name: string, docs: MemberDocs][] {
  return sectionsOf(comment.split('@callback')[0]!).flatMap((section): [string, MemberDocs][] => {
    if (!section.startsWith('@param')) return [];
    const tag = section.slice('@param'.length).trimStart();
    const end = endOfType(tag);
    const [, optional, initial, name = optional, description = ''] = PARAM.exec(tag.slice(end)) ?? [];
    if (name === undefined) return [];
    const type = end === 0 ? undefined : oneLine(tag.slice(1, end - 1));
    const isRequired = optional === undefined && !type?.endsWith('=');
    return [
      [
        name,
        { type: type?.replace(/=$/, ''), description: oneLine(description), initial: initial?.trim(), isRequired },
      ],
    ];
  });
}

/** Where the braces that a tag starts with end. */
function endOfType(tag: string): number {
  let depth = 0;
  for (const { 0: brace, index } of tag.startsWith('{') ? tag.matchAll(/[{}]/g) : []) {
    if ((depth += brace === '{' ? 1 : -1) === 0) return index + 1;
  }
  return 0;
}

/** The comment before each key of `static slots`. A class's code still has them, where a declaration file may not. */
export function slotComments(code: string): Map<string, string> {
  const start = code.search(/\bstatic\s+slots\s*=\s*\{/);
  const comments = new Map<string, string>();
  let [depth, comment] = [0, ''];
  const tokens = /(\/\*[^]*?\*\/|\/\/.*)|[{}]|(?:'([^']*)'|"([^"]*)"|([\p{ID_Continue}$]+))\s*:/gu;
  for (const [token, note, ...spellings] of start === -1 ? [] : code.slice(start).matchAll(tokens)) {
    const name = spellings.find((each) => each !== undefined);
    if (token === '{') depth++;
    else if (token === '}' && --depth === 0) break;
    else if (depth === 1 && name !== undefined && comment !== '') comments.set(name, proseOf(comment));
    comment = note?.startsWith('/**') ? note : '';
  }
  return comments;
}
