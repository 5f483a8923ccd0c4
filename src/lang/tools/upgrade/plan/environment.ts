/** Which variables belong to the environment, where YSH spells them `ENV.NAME`. */

import { constantText } from '../../analysis/invocation.ts';
import type { Occurrence } from '../../analysis/symbols.ts';
import type { Subject } from '../../lint/rule.ts';
import type { Param } from '../../../syntax/words.ts';
import { contains } from '../../../text/edits.ts';
import { canBeString } from '../fields.ts';
import { isExternal } from './obstacles.ts';
import { oftenExported, shellVariables, type Variables } from './variables.ts';

/** Null if ENV cannot stand for one of them. */
export function findEnvironment(subject: Subject, variables: Variables): Set<string> | null {
  const names = new Set<string>();
  for (const [name, uses] of variables.uses) {
    const writes = uses.filter(isLastingWrite);
    if (!isInEnvironment(subject, name, uses, writes)) continue;
    const isPlain = (use: Occurrence): boolean =>
      use.role === 'read'
        ? use.node.kind === 'param' && isPlainRead(use.node) && !mayBeSplit(use)
        : isPlainExport(subject, variables, use);
    const changesLocale = writes.length > 0 && /^(LANG|LC_|TZ)/.test(name);
    if (changesLocale || !uses.every(isPlain)) return null;
    names.add(name);
  }
  return names;
}

/** Not a read, and not the `x=1` of `x=1 command`. */
function isLastingWrite({ role, node, escapes }: Occurrence): boolean {
  return role !== 'read' && !(node.kind === 'assignment' && escapes);
}

function isInEnvironment(
  subject: Subject,
  name: string,
  uses: readonly Occurrence[],
  writes: readonly Occurrence[],
): boolean {
  if (shellVariables.test(name)) return false;
  const isExport = ({ node }: Occurrence): boolean =>
    node.kind === 'simple' && /\bexport\s|\s-\w*x/.test(subject.text(node));
  if (writes.some(isExport) || oftenExported.test(name)) return true;
  const [first, ...rest] = uses;
  const isSetBeforeUse = first === writes[0] && !rest.some((use) => contains(first.node, use));
  return /^[A-Z]/.test(name) && !isSetBeforeUse;
}

/** `export NAME=word`, or `NAME=word program` */
function isPlainExport(subject: Subject, variables: Variables, use: Occurrence): boolean {
  const { node, value, escapes, ancestors } = use;
  if (node.kind === 'assignment') {
    return escapes === true && isExternal(subject, ancestors[ancestors.length - 1]);
  }
  if (node.kind !== 'simple' || node.redirects.length + node.assignments.length > 0) return false;
  if (node.words.length !== 2 || constantText(node.words[0]) !== 'export') return false;
  return value?.kind === 'word' && canBeString(value) && variables.standsAlone(node, value);
}

/** `$NAME` or `${NAME:-constant}` */
function isPlainRead({ prefix, subscript, op }: Param): boolean {
  if (prefix !== '' || subscript !== null) return false;
  if (op === null) return true;
  if (op.kind !== 'test' || op.op !== '-') return false;
  return op.word.parts.every((part) => part.kind === 'literal' && !/['\\~]/.test(part.text));
}

/** `$[…]` is never split, so it cannot stand for an unquoted argument. */
function mayBeSplit({ ancestors }: Occurrence): boolean {
  const [holder, parent] = ancestors.slice(-2);
  return parent.kind === 'word' && !/^(assignment|here-doc|case|cond-.*)$/.test(holder.kind);
}
