/** Which functions can become procs, and with what parameters. */

import { declarers } from '../../analysis/invocation.ts';
import type { Occurrence } from '../../analysis/symbols.ts';
import type { Subject } from '../../lint/rule.ts';
import { Role, roleOf } from '../../../parse/reserved.ts';
import type { FunctionDef } from '../../../syntax/commands.ts';
import type { Node } from '../../../syntax/walk.ts';
import type { Param } from '../../../syntax/words.ts';
import { contains } from '../../../text/edits.ts';
import { isOneField } from '../fields.ts';
import { isDeclared, type Variables } from './variables.ts';

/** Each function that becomes a proc, with its parameters; null for an open proc. */
export type Procs = Map<Node, string[] | null>;

export function findProcs(subject: Subject, variables: Variables): Procs {
  const procs: Procs = new Map();
  if (variables.uses.has('FUNCNAME')) return procs;
  for (const node of subject.all('function')) {
    const fits =
      hasFreeName(subject, variables, node) &&
      hasPlainBody(subject, node) &&
      hasPlainLocals(subject, variables, node);
    const params = fits ? parametersOf(subject, variables, node) : undefined;
    if (params !== undefined) procs.set(node, params);
  }
  return procs;
}

/** A proc is a variable too, and is defined only once. */
function hasFreeName(subject: Subject, variables: Variables, node: FunctionDef): boolean {
  const { symbols, library } = subject;
  const name = subject.text(node.name);
  const isTaken =
    roleOf(name) !== Role.None ||
    library.builtins.has(name) ||
    library.functions.has(name) ||
    variables.uses.has(name) ||
    symbols.isMentioned(name);
  return /^[A-Za-z_][\w-]*$/.test(name) && !isTaken && symbols.command(name) === node;
}

/** It is at the top level, defines no other, and leaves its positional parameters alone. */
function hasPlainBody(subject: Subject, node: FunctionDef): boolean {
  if (subject.parent(node) !== subject.script.tree || node.body.kind !== 'group') return false;
  const commands = subject.calls('shift', 'set', 'getopts', 'unset', ...declarers);
  const unusual = [
    ...subject.all('function').filter((other) => other !== node),
    ...subject.all('for', 'select').filter(({ words }) => words === null),
    ...commands.filter(({ name }) => name !== 'local').map((call) => call.node),
  ];
  return !unusual.some((inner) => contains(node, inner));
}

/** Every variable that it assigns or declares can be YSH's, and it reads no caller's local. */
function hasPlainLocals(subject: Subject, variables: Variables, node: FunctionDef): boolean {
  const uses = [...variables.uses.values()].flat().filter(({ owner }) => owner === node);
  const isPlain = ({ name, role }: Occurrence): boolean =>
    variables.converts(name) || (role === 'read' && !variables.uses.get(name)?.some(isDeclared));
  const locals = subject.calls('local').filter((call) => contains(node, call.node));
  return uses.every(isPlain) && locals.every((call) => uses.some((use) => use.node === call.node));
}

/** Undefined if the function's use of its arguments does not fit a signature. */
function parametersOf(
  subject: Subject,
  variables: Variables,
  node: FunctionDef,
): string[] | null | undefined {
  const params = subject
    .all('param')
    .filter((param) => contains(node, param) && /^([1-9]\d*|[@*#])$/.test(param.name));
  const passesAll = (param: Param): boolean => {
    const [, word, holder] = subject.ancestors(param);
    return subject.text(word) === '"$@"' && holder.kind === 'simple';
  };
  if (params.every(passesAll)) return null;
  const calls = subject.calls(subject.text(node.name));
  const count = calls.at(0)?.args.length ?? 0;
  const names = Array.from({ length: count }, (_, at) => `arg${at + 1}`);
  const fits =
    calls.every(({ args }) => args.length === count && args.every(isOneField)) &&
    params.every(({ name, prefix }) => Number(name) <= count && prefix !== '!') &&
    !names.some((name) => variables.uses.has(name));
  return fits ? names : undefined;
}
