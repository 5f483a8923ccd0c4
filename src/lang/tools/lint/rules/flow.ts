import { constantText, invocationOf } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import { isDefinition } from '../../analysis/symbols.ts';
import { compileGlob } from '../../../pattern/glob.ts';
import type { Command } from '../../../syntax/commands.ts';
import type { Node } from '../../../syntax/walk.ts';
import type { Word } from '../../../syntax/words.ts';
import type { Rule, Subject } from '../rule.ts';
import { bareText } from '../shapes.ts';

function leaves(command: Command): boolean {
  if (command.kind === 'return-value') return true;
  return (
    command.kind === 'simple' &&
    /^(exit|return|break|continue)$/.test(invocationOf(command)?.name ?? '')
  );
}

const unreachableCode: Rule = {
  name: 'unreachable-code',
  severity: 'warning',
  reason: 'Nothing runs after `exit`, `return`, `break` or `continue` in the same list.',
  example: ['f() {\n  return 1\n  echo failed\n}', 'f() {\n  echo failed\n  return 1\n}'],
  shellcheck: [2317, 2093],
  check(subject, report) {
    // At the top level, what follows `exit` is often data for the script to read.
    for (const { commands } of subject.all('list').filter((list) => list !== subject.script.tree)) {
      const last = commands.findIndex(leaves);
      const dead =
        last < 0 ? undefined : commands.slice(last + 1).find((command) => !leaves(command));
      if (dead !== undefined) report(dead, 'this never runs');
    }
    const survivesExec = subject.script.source.text.includes('execfail');
    for (const { node, args } of survivesExec ? [] : subject.calls('exec')) {
      let next = args.length > 0 ? subject.sibling(node, 1) : undefined;
      const nameOf = (command: Command): string => subject.callAt(command)?.name ?? '';
      // A message or an exit after `exec` is there in case it fails.
      while (next && /^(echo|printf|:)$/.test(nameOf(next))) next = subject.sibling(next, 1);
      if (next === undefined || /^(exit|return|die)$/.test(nameOf(next))) continue;
      report(next, 'this never runs, as exec replaces the shell');
    }
    // A script that keeps data after its `exec` has to name itself to read it.
    const last = subject.script.tree.commands.at(-1);
    const isCut =
      subject.callAt(last)?.name === 'exec' &&
      !survivesExec &&
      !/\$\{?(0|BASH_SOURCE)\b/.test(subject.script.source.text);
    if (last && isCut && /^\s*(?!(echo|printf|exit|die)\b)[^#\s]/m.test(subject.trailingData))
      report(last, 'the lines after this never run, as exec replaces the shell');
  },
};

function isSubshell({ script }: Subject, node: Node): boolean {
  if (node.kind === 'pipeline') return node.stages.length > 1 && !script.options.parse_proc;
  return /^(subshell|command-sub|background)$/.test(node.kind);
}

const misplacedBuiltin: Rule = {
  name: 'misplaced-builtin',
  severity: 'error',
  reason: '`break` and `continue` work only in a loop, and `local` only in a function.',
  example: ['[ -e lock ] && continue', '[ -e lock ] && exit'],
  shellcheck: [2104, 2106, 2105, 2168],
  check(subject, report) {
    for (const { node, name, nameWord } of subject.calls('break', 'continue', 'local')) {
      const ancestors = subject.ancestors(node);
      const owner = ancestors.findIndex(isDefinition);
      const inside = owner < 0 ? ancestors : ancestors.slice(0, owner);
      // A block may be the body of a loop that a proc provides.
      const inLoop = inside.some(
        (a) =>
          /^(while|select|for.*|block-literal)$/.test(a.kind) ||
          (a.kind === 'simple' && a.block !== null),
      );
      const mayBeSourced = !subject.script.source.text.startsWith('#!');
      const barrier = inside.find(
        (a) => isSubshell(subject, a) || /^(while|select|for)/.test(a.kind),
      );
      if (name !== 'local' && inLoop && barrier !== undefined && isSubshell(subject, barrier)) {
        report(nameWord, `${name} leaves only the subshell, not the loop`, {
          hint: 'group with { }',
        });
      } else if (name === 'local' ? owner < 0 && !mayBeSourced : !inLoop) {
        report(nameWord, `${name} is not in a ${name === 'local' ? 'function' : 'loop'}`);
      }
    }
  },
};

function shadows(
  subject: Subject,
  earlier: Word,
  later: Word,
  matcher: (glob: string) => { matches(text: string): boolean },
): boolean {
  if (subject.text(earlier) === subject.text(later) || subject.text(earlier) === '*') return true;
  const [only] = earlier.parts;
  const text = constantText(later);
  if (earlier.parts.length > 1 || only.kind !== 'literal' || text === null) return false;
  // Only a star can stand for all that a star in the later pattern matches.
  if (/[?[(~]/.test(text) || (text.includes('*') && /[?[(]/.test(only.text))) return false;
  return matcher(only.text).matches(text);
}

const shadowedPattern: Rule = {
  name: 'shadowed-pattern',
  severity: 'warning',
  reason: 'An earlier arm of the `case` matches everything that this pattern does.',
  example: [
    'case $1 in\n-*) echo flag ;;\n-h) echo help ;;\nesac',
    'case $1 in\n-h) echo help ;;\n-*) echo flag ;;\nesac',
  ],
  shellcheck: [2221, 2222],
  check(subject, report) {
    const matcher = memoized((glob: string) =>
      compileGlob(glob, { extglob: true, ignoreCase: false, utf8: true }),
    );
    const keyOf = (word: Word): string =>
      (/[*?[(~]/.test(bareText(word)) ? null : constantText(word)) ?? `\0${subject.text(word)}`;
    for (const { arms } of subject.all('case', 'ysh-case')) {
      const constants = new Map<string, Word>();
      const wildcards: Word[] = [];
      for (const arm of arms) {
        const words =
          arm.kind === 'case-arm'
            ? arm.patterns
            : arm.pattern.kind === 'globs'
              ? arm.pattern.words
              : [];
        for (const word of words) {
          const first =
            constants.get(keyOf(word)) ??
            wildcards.find((other) => shadows(subject, other, word, matcher));
          if (first !== undefined)
            report(word, `line ${subject.script.source.lineAt(first.start)} matches this first`);
        }
        for (const word of arm.kind !== 'case-arm' || arm.terminator === ';;' ? words : []) {
          if (/[*?[(]/.test(bareText(word))) wildcards.push(word);
          else if (!constants.has(keyOf(word))) constants.set(keyOf(word), word);
        }
      }
    }
  },
};

const usedBeforeDefinition: Rule = {
  name: 'used-before-definition',
  severity: 'error',
  reason: 'A function exists only once its definition has run.',
  example: ['greet\ngreet() { echo hi; }', 'greet() { echo hi; }\ngreet'],
  shellcheck: [2218],
  check(subject, report) {
    for (const { node, name, nameWord } of subject.calls()) {
      const callee = subject.symbols.command(name);
      if (
        callee === null ||
        callee.start < node.start ||
        subject.parent(callee) !== subject.script.tree
      )
        continue;
      const isDeferred = subject
        .ancestors(node)
        .some((a) => isDefinition(a) || a.kind === 'block-literal');
      if (isDeferred) continue;
      const wraps = subject.library.builtins.has(name) || subject.text(callee.body).includes(name);
      if (wraps || subject.program.elsewhere(name, 'command').length > 0) continue;
      report(
        nameWord,
        `'${name}' is not defined until line ${subject.script.source.lineAt(callee.start)}`,
      );
    }
  },
};

export const flowRules = [unreachableCode, misplacedBuiltin, shadowedPattern, usedBeforeDefinition];
