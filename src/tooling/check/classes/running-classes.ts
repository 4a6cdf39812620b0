import { orNothing } from '../../../core/attempt.js';
import { Source } from '../../../view/compiler/source.js';
import { Script } from '../../../view/compiler/syntax/script.js';
import { memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { NO_DATA, type Reference } from '../reference.js';
import { literalsIn, passedIn } from '../views/references.js';
import { CALLS, type Role } from './class-references.js';
import { type AnyClass, lineage, type SiteClass } from './site-classes.js';

/** Describes a class without TypeScript, by the code that runs: which views it renders, and the names of their data. */
export function describeRunning(Class: AnyClass, role: Role, own: Source | undefined): SiteClass {
  const chain = lineage(Class);
  const references: Reference[] = [];
  const members = new Set<string>();
  let [wrapsRender, runsDefault] = [false, true];
  for (const each of chain) {
    const text = `(${Function.prototype.toString.call(each)})`;
    const script = orNothing(() => new Script([{ kind: 'code', text, at: 0 }]));
    const methods = Object.getOwnPropertyNames(each.prototype);
    wrapsRender ||= script === undefined || methods.some((name) => CALLS[role].get(name)?.[1] !== undefined);
    runsDefault &&= !methods.includes('run') || text.includes('super.run(');
    if (script === undefined) continue;

    const source = new Source(each.name, each.name, text);
    for (const node of script.tree.nodes) {
      if (node.type === 'AssignmentExpression') {
        const name = ownMember(node.left);
        if (name !== undefined) members.add(name);
        if (name === 'layout' && role === 'controller')
          references.push({ kind: 'layout', source, names: literalsIn(node.right, script), data: NO_DATA });
      }
      if (node.type !== 'CallExpression') continue;
      const [kind, position] = CALLS[role].get(ownMember(node.callee) ?? '') ?? [];
      if (kind === undefined || position === undefined) continue;
      const [names, data] = [literalsIn(node.arguments[0], script), passedIn(node.arguments[position], script)];
      references.push({ kind, source, names, data });
    }
  }
  return { source: own, references, members, wrapsRender, runsDefault, type: undefined, typed: new Set() };
}

function ownMember(node: Node): string | undefined {
  const isOwn = node.type === 'MemberExpression' && /^(?:ThisExpression|Super)$/.test(node.object.type);
  return isOwn ? memberName(node) : undefined;
}
