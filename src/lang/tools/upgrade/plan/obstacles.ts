/** What in a script depends on the shell's own scopes and options, and so limits the translation. */

import { declarers, flatParts, invocationOf } from '../../analysis/invocation.ts';
import type { Subject } from '../../lint/rule.ts';
import type { Node } from '../../../syntax/walk.ts';
import type { Param, Word } from '../../../syntax/words.ts';

/** The commands that run text as shell code, or let the script see how it is run. */
const introspective = /^(eval|source|\.|alias|shopt|compgen|type|caller)$/;

/** Whether the script turns on an option of `set`, anywhere. */
export function hasFlag(subject: Subject, letter: string, name: string): boolean {
  const flag = new RegExp(String.raw`\s-\w*(${letter || '$^'}|o\s+${name})`);
  return subject.calls('set').some(({ node }) => flag.test(subject.text(node)));
}

export function isExternal({ library, symbols }: Subject, node: Node): boolean {
  const name = node.kind === 'simple' ? invocationOf(node)?.name : undefined;
  if (name === undefined || library.builtins.has(name)) return false;
  return symbols.named(name, 'command').every(({ role }) => role === 'read');
}

/** Whether a function or builtin is run as in `x=1 f`. Only the shell's scopes would show it `x`. */
export function hasTemporaryBindings(subject: Subject): boolean {
  return subject.all('simple').some((node) => {
    const isPrefixed = node.assignments.length > 0 && node.words.length > 0;
    return isPrefixed && !isExternal(subject, node) && invocationOf(node)?.name !== 'read';
  });
}

/** The action of a trap that means the same in both languages. */
function isPlainAction(word: Word): boolean {
  const plain = /^([\w ;./-]|"\$[a-z_]\w*")*$/;
  return flatParts(word).every((part) => 'text' in part && plain.test(part.text));
}

function looksAtShell({ name, prefix, subscript, op }: Param): boolean {
  const isIndirect = prefix === '!' && subscript === null;
  return isIndirect || name === '_' || name === 'PIPESTATUS' || op?.kind === 'transform';
}

export function findHiddenCode(subject: Subject): Node[] {
  const isPlainDeclaration = (word: Word): boolean =>
    /^(-[aArxg]+$|[A-Za-z_]\w*(\+?=|$))/.test(subject.text(word));
  const runners = subject.calls().filter(({ name, args }) => {
    return introspective.test(name) || (name === 'trap' && !args.every(isPlainAction));
  });
  const exporters = hasFlag(subject, 'a', 'allexport') ? subject.calls('set') : [];
  const declarations = subject
    .calls(...declarers, 'let')
    .filter(({ args }) => args.length === 0 || !args.every(isPlainDeclaration));
  return [
    ...[...runners, ...exporters].map(({ node }) => node),
    ...subject.all('command-sub').filter(({ source }) => source !== null),
    ...subject.all('param').filter(looksAtShell),
    ...declarations.map(({ node }) => node),
  ];
}
