/** An `rm` that may remove far more than was meant. */

import type { Node } from '../../../syntax/walk.ts';
import type { Word } from '../../../syntax/words.ts';
import { replace } from '../../../text/edits.ts';
import type { Span } from '../../../text/source.ts';
import { constantText, flatParts, splitArguments } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import { coverage } from '../../analysis/sorted.ts';
import { isDefinition } from '../../analysis/symbols.ts';
import type { Rule, Subject } from '../rule.ts';
import { isTestCommand } from '../shapes.ts';

const systemPath = /^\/(\*|(bin|boot|dev|etc|home|lib|opt|sbin|usr|var)(\/\*?)?)?$/;
const leaves = /\b(exit|return|continue|break|die|fatal|fail|abort|error|usage)\b/;

function targetsOf(subject: Subject): Word[] {
  return subject.calls('rm').flatMap(({ args }) => {
    const { flags, operands } = splitArguments(args);
    const isRecursive = ['-r', '-R', '--recursive'].some((flag) => flags.has(flag));
    return operands.filter((word) => isRecursive || subject.text(word).endsWith('*'));
  });
}

function isFilled(value: Node | undefined): boolean {
  if (value?.kind !== 'word') return false;
  return flatParts(value).some((part) => {
    if (part.kind !== 'param') return 'text' in part && part.text !== '';
    const { op } = part;
    return op?.kind === 'test' && op.colon && op.op !== '+' && (op.op === '?' || isFilled(op.word));
  });
}

/** The text in which the variable cannot be empty, because this expansion has checked it. */
function guardedBy(subject: Subject, node: Node): Span[] {
  if (node.kind !== 'param') return [];
  const ancestors = subject.ancestors(node).reverse();
  const owner = ancestors.findLast(isDefinition);
  const rest = { start: node.end, end: (owner ?? subject.script.tree).end };
  if (node.op?.kind === 'test' && node.op.colon && /[?=]/.test(node.op.op)) return [rest];
  const at = ancestors.findLastIndex((ancestor) => isTestCommand(subject, ancestor));
  if (at < 0) return [];
  const around = ancestors.slice(0, at).filter((ancestor) => {
    if (ancestor.kind === 'if')
      return ancestor.arms.some(
        ({ condition }) => condition.start <= node.start && node.end <= condition.end,
      );
    return ancestor.kind === 'and-or';
  });
  return around.map((statement) =>
    leaves.test(subject.text(statement)) ? rest : { start: node.end, end: statement.end },
  );
}

const dangerousRm: Rule = {
  name: 'dangerous-rm',
  severity: 'error',
  reason: 'If the variable is empty, the path starts at the root of the file system.',
  example: ['rm -rf "$1"/*', 'rm -rf "${1:?}"/*'],
  shellcheck: [2115],
  check(subject, report) {
    const positional = Map.groupBy(
      subject.all('param').filter(({ name }) => /^\d+$/.test(name)),
      ({ name }) => name,
    );
    const isSafeAt = memoized((name: string): ((offset: number) => boolean) => {
      const uses = subject.symbols.named(name, 'variable');
      const writes = uses.filter(
        ({ role, value }) => role === 'write' || (role === 'declare' && value !== undefined),
      );
      if (writes.length > 0 && writes.every(({ value }) => isFilled(value))) return () => true;
      const params = [...uses.map(({ node }) => node), ...(positional.get(name) ?? [])];
      return coverage(params.flatMap((node) => guardedBy(subject, node)));
    });
    for (const word of targetsOf(subject)) {
      const [first, ...others] = flatParts(word);
      if (first?.kind !== 'param' || first.op !== null || first.subscript !== null) continue;
      const text = constantText({ parts: others.filter(({ kind }) => kind !== 'param') }) ?? '';
      const rest = text.replace(/\/+/g, '/');
      if (!systemPath.test(rest) || isSafeAt(first.name)(word.start)) continue;
      const guarded = `\${${first.name}:?}`;
      report(word, `this removes ${rest} if the variables in it are empty`, {
        hint: `write ${guarded}`,
        edits: [replace(first, guarded)],
        isSafe: true,
      });
    }
  },
};

const systemRm: Rule = {
  name: 'system-rm',
  severity: 'error',
  reason: 'This removes a directory of the system. Often a stray blank has cut a path in two.',
  example: ['rm -r /var /cache/app', 'rm -r /var/cache/app'],
  shellcheck: [2114],
  check(subject, report) {
    for (const word of targetsOf(subject)) {
      if (systemPath.test(constantText(word) ?? ''))
        report(word, 'this removes a system directory');
    }
  },
};

export const removalRules = [dangerousRm, systemRm];
