import { MullionError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { parse } from '../../view/compiler/syntax/parse.js';
import type { SearchPath } from '../../view/files/search-path.js';
import type { Template } from '../../view/files/template.js';
import type { ViewModule } from '../../view/files/view-module.js';
import type { View } from '../../view/files/view.js';
import { codeOfClass } from '../class-code.js';
import { errors } from '../errors.js';
import { propNameOf } from './props.js';
import type { WidgetType } from '../widget-type.js';

// The code is searched, and the render is not watched. That costs a page nothing, and a widget that happens to print
// nothing this time, such as a pager with one page, is not blamed.

const READS_IN_CLASS = /\.attributes\b(?!\s*=[^=])|\bthis\b(?!\s*\??\.)|\brenderInCaller\(/;
const READS_IN_VIEW = /\battributes\b|\b(?:it|this)\b(?!\s*\??\.)|\b(?:layout|renderInCaller)\(/;
const RENDERS = /\b(include|includeAsync|renderPartial|render)\(\s*(?:(['"])([^'"]+)\2\s*[,)])?/g;

const codeByTemplate = new WeakMap<Template, string>();

/** The mistake of giving a widget an attribute that it can never print, if that is so under this theme. */
export function droppedAttribute(
  name: string,
  type: WidgetType,
  searchPath: SearchPath,
  module: ViewModule,
): MullionError | undefined {
  const classCode = codeOfClass(type.Class);
  if (READS_IN_CLASS.test(classCode)) return undefined;
  const hasDefaultView = type.hasDefaultRun || classCode.includes('.run(');
  const views = new Set<View>();

  /** Returns false if the code renders a view whose name is computed. */
  const follow = (code: string, from?: View): boolean =>
    [...code.matchAll(RENDERS)].every(([, method, , viewName]) => {
      if (viewName === undefined) return false;
      if (method === 'render' || from === undefined) return views.add(type.findView(searchPath, viewName, module));
      if (viewName === '@parent') return views.add(from.parent);
      return views.add(searchPath.find(viewName, from.folder, module));
    });
  try {
    if (hasDefaultView) views.add(type.findView(searchPath, undefined, module));
    if (!follow(classCode)) return undefined;
    for (const view of views) {
      const code = codeOfTemplate(view.template);
      if (READS_IN_VIEW.test(code) || (!type.Class && readsProp(code, name)) || !follow(code, view)) return undefined;
    }
  } catch (error) {
    // A view that is missing or broken is reported when it is rendered.
    if (error instanceof MullionError) return undefined;
    throw error;
  }
  return errors.MULLION_DROPPED_ATTRIBUTE(type.name, name, suggest(propNameOf(name), type.props?.all ?? []));
}

function codeOfTemplate(template: Template): string {
  let code = codeByTemplate.get(template);
  if (code === undefined) {
    // Compiling it is what reads its text.
    void template.compiled;
    const tags = parse(template.source.text, template.options).filter(({ kind }) => kind !== 'text');
    codeByTemplate.set(template, (code = tags.map(({ text }) => text).join(';\n')));
  }
  return code;
}

function readsProp(code: string, name: string): boolean {
  const words = code.split(/[^\w$]+/);
  return words.includes(propNameOf(name)) || code.includes(`'${name}'`) || code.includes(`"${name}"`);
}
