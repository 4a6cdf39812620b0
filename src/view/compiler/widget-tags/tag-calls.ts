import type { CallExpression, Literal } from 'acorn';
import type { HtmlTag } from '../../../html/template.js';
import type { Script } from '../syntax/script.js';
import type { CompiledDirective, TagAttribute, Vocabulary } from '../vocabulary.js';
import { codeMaker, joinClasses, joinText, spread } from './attribute-values.js';

const textCall = (_frame: unknown, ...parts: unknown[]): unknown => joinText(parts);
const classesCall = (_frame: unknown, ...parts: unknown[]): unknown => joinClasses(parts);
const spreadCall = (_frame: unknown, value: unknown): unknown => spread(value);

/** What a call that was generated for a tag calls, by its name without the `$$`. */
export function directiveForTag(name: string, { directives, variables }: Vocabulary): CompiledDirective | undefined {
  if (name === 'text') return { link: () => textCall };
  if (name === 'classes') return { link: () => classesCall };
  if (name === 'spread') return { link: () => spreadCall };
  if (name === 'code') return { link: ({ at }) => codeMaker((variables.get('$html') as () => HtmlTag)(), at) };
  const directive = directives.get(name);
  // A tag must stand in text on every path, even one that has no body.
  return directive && { ...directive, movesOutput: true };
}

/** The attributes of the tag that a call was generated for. */
export function attributesOf({ arguments: [, props] }: CallExpression, script: Script): Map<string, TagAttribute> {
  const attributes = new Map<string, TagAttribute>();
  for (const each of props?.type === 'ObjectExpression' ? props.properties : []) {
    if (each.type !== 'Property') continue;
    const { key, value } = each;
    const isCode =
      value.type === 'CallExpression' && value.callee.type === 'Identifier' && value.callee.name === '$$code';
    const name = key.type === 'Identifier' ? key.name : String((key as Literal).value);
    attributes.set(name, { at: script.sourceOffset(each.start), isCode });
  }
  return attributes;
}
