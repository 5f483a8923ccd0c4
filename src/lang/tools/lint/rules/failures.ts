import {
  constantText,
  declarers,
  flatParts,
  invocationOf,
  splitArguments,
} from '../../analysis/invocation.ts';
import { asAssignment } from '../../../syntax/assignment.ts';
import type { Command } from '../../../syntax/commands.ts';
import type { Node } from '../../../syntax/walk.ts';
import { insert, replace } from '../../../text/edits.ts';
import type { Rule, Subject } from '../rule.ts';

function hasErrexit(subject: Subject): boolean {
  const { source, options } = subject.script;
  if (options.errexit || /^#!.* -\w*e/.test(source.text)) return true;
  return subject.calls('set').some(({ node }) => /\s-\w*(e|o\s+errexit)/.test(subject.text(node)));
}

/** Whether the status of a command decides something, so that errexit does not apply to it. */
function isCondition(subject: Subject, node: Node): boolean {
  const parent = subject.parent(node);
  switch (parent?.kind) {
    case 'and-or':
      return parent.commands.at(-1) !== node || isCondition(subject, parent);
    case 'pipeline':
      return parent.negated || isCondition(subject, parent);
    case 'list':
      return parent.commands.at(-1) === node && isCondition(subject, parent);
    case 'if-arm':
    case 'while':
      return parent.condition === node;
    default:
      return false;
  }
}

const maskedStatus: Rule = {
  name: 'masked-status',
  severity: 'warning',
  only: 'shell',
  reason:
    'The status of `local`, `export` or `declare` replaces that of the substitution, so neither ' +
    'errexit nor `||` sees it fail. It is reported where the script relies on one of them.',
  example: [
    'set -e\nf() {\n  local id=$(fetch)\n  echo "$id"\n}',
    'set -e\nf() {\n  local id\n  id=$(fetch)\n  echo "$id"\n}',
  ],
  shellcheck: [2155],
  check(subject, report) {
    const errexit = hasErrexit(subject);
    for (const { node, name, args } of subject.calls(...declarers)) {
      if (subject.script.options.command_sub_errexit || !(errexit || isCondition(subject, node)))
        continue;
      for (const word of args) {
        const variable = asAssignment(word)?.name;
        if (variable === undefined || !flatParts(word).some(({ kind }) => kind === 'command-sub'))
          continue;
        const canSplit =
          name === 'local' && args.length === 1 && subject.parent(node)?.kind === 'list';
        report(word, `${name} hides a failure of this command substitution`, {
          hint: `declare ${variable} and assign it in separate commands`,
          edits: canSplit ? [insert(word.start, `${variable}; `)] : undefined,
        });
      }
    }
  },
};

const infallible =
  /^(echo|printf|:|true|local|declare|export|set|shift|unset|return|exit|shopt|trap)$/;

function mayFailUnchecked(command: Command): boolean {
  const name = command.kind === 'simple' ? invocationOf(command)?.name : undefined;
  return name !== undefined && !infallible.test(name);
}

const ignoredErrexit: Rule = {
  name: 'ignored-errexit',
  severity: 'warning',
  reason:
    'While a function runs as a condition, errexit is off inside it: it carries on after a ' +
    'failure. YSH refuses to run a proc as a condition.',
  example: [
    'set -e\nbuild() {\n  make\n  make install\n}\nif build; then echo ok; fi',
    'set -e\nbuild() {\n  make && make install\n}\nif build; then echo ok; fi',
  ],
  shellcheck: [2310],
  check(subject, report) {
    if (!hasErrexit(subject)) return;
    for (const { node, name, nameWord } of subject.calls()) {
      const callee = subject.program.command(name);
      if (callee === null || !isCondition(subject, node) || nameWord !== node.words[0]) continue;
      if (subject.script.options.strict_errexit) {
        const hint = 'run it in try { }, and test _error.code';
        report(nameWord, `'${name}' cannot be a condition, as its failures would be ignored`, {
          hint,
        });
        continue;
      }
      const steps = callee.body.kind === 'group' ? callee.body.body.commands : [];
      const step = steps.slice(0, -1).find(mayFailUnchecked);
      const checksStatus = /\$\?|\breturn\b/.test(subject.text(callee));
      if (step === undefined || checksStatus || subject.symbols.command(name) === null) continue;
      const line = subject.script.source.lineAt(step.start);
      report(nameWord, `as a condition, '${name}' carries on if line ${line} fails`, {
        hint: 'join its steps with &&',
      });
    }
  },
};

const uncheckedCd: Rule = {
  name: 'unchecked-cd',
  severity: 'warning',
  only: 'shell',
  reason: 'If `cd` fails, the commands after it run in the wrong directory.',
  example: ['cd build\nrm -f ./*.o', 'cd build || exit\nrm -f ./*.o'],
  shellcheck: [2164],
  check(subject, report) {
    if (hasErrexit(subject)) return;
    for (const { node, name, args } of subject.calls('cd', 'pushd')) {
      const list = subject.parent(node);
      const next =
        list?.kind === 'list' ? list.commands[list.commands.indexOf(node) + 1] : undefined;
      const isSure =
        args.length === 0 || /^(\/|\.\.(\/\.\.)*\/?|\.)$/.test(constantText(args[0]) ?? '');
      if (next === undefined || isSure || node.block !== null || subject.text(next).includes('$?'))
        continue;
      const leave = subject.ancestors(node).some(({ kind }) => kind === 'function')
        ? 'return'
        : 'exit';
      report(node, `the script carries on if ${name} fails`, {
        hint: `add || ${leave}`,
        edits: [insert(node.end, ` || ${leave}`)],
      });
    }
  },
};

const systemPath = /^\/(\*|(bin|boot|dev|etc|home|lib|opt|sbin|usr|var)(\/\*?)?)?$/;

const dangerousRm: Rule = {
  name: 'dangerous-rm',
  severity: 'error',
  reason: 'If the variable is empty, the path starts at the root of the file system.',
  example: ['rm -rf "$1"/*', 'rm -rf "${1:?}"/*'],
  shellcheck: [2115],
  check(subject, report) {
    const targets = subject.calls('rm').flatMap(({ args }) => {
      const { flags, operands } = splitArguments(args);
      const isRecursive = ['-r', '-R', '--recursive'].some((flag) => flags.has(flag));
      return operands.filter((word) => isRecursive || subject.text(word).endsWith('*'));
    });
    for (const word of targets) {
      const parts = flatParts(word);
      const first = parts.at(0);
      if (first?.kind !== 'param' || first.op !== null || first.subscript !== null) continue;
      const rest = parts.slice(1).filter(({ kind }) => kind !== 'param');
      if (!systemPath.test(constantText({ parts: rest }) ?? '')) continue;
      const writes = subject.symbols
        .named(first.name, 'variable')
        .filter(({ role }) => role !== 'read');
      const isFilled = (value?: Node): boolean =>
        value?.kind === 'word' &&
        flatParts(value).some((part) => 'text' in part && part.text !== '');
      if (writes.length > 0 && writes.every(({ value }) => isFilled(value))) continue;
      const guarded = `\${${first.name}:?}`;
      report(
        word,
        `this removes ${constantText({ parts: rest })} if the variables in it are empty`,
        {
          hint: `write ${guarded}`,
          edits: [replace(first, guarded)],
          isSafe: true,
        },
      );
    }
  },
};

const staleStatus: Rule = {
  name: 'stale-status',
  severity: 'warning',
  only: 'shell',
  reason: '`$?` is the status of the very last command, even if that only printed a message.',
  example: ['make\necho finished\nstatus=$?', 'make\nstatus=$?\necho finished'],
  shellcheck: [2320],
  check(subject, report) {
    for (const param of subject.all('param').filter(({ name }) => name === '?')) {
      const path = [param, ...subject.ancestors(param)];
      const at = path.findIndex(
        (node, index) => node.kind === 'list' && node.commands[0] !== path[index - 1],
      );
      const list = path.at(at);
      // `echo "$usage"; exit $?` means to report a failure to print.
      if (at < 0 || /^(exit|return) /.test(subject.text(path[at - 1]))) continue;
      const crosses = path
        .slice(0, at)
        .some(({ kind }) => /^(and-or|function|while|for|case-arm)$/.test(kind));
      const isBranch = path
        .slice(0, at)
        .some((node, index) =>
          node.kind === 'if-arm'
            ? node.body === path[index - 1]
            : node.kind === 'if' && node.otherwise === path[index - 1],
        );
      if (list?.kind !== 'list' || crosses || isBranch) continue;
      const before =
        list.commands[list.commands.findIndex((command) => command === path[at - 1]) - 1];
      const name =
        before?.kind === 'simple' && before.redirects.length === 0
          ? invocationOf(before)?.name
          : '';
      if (name === 'echo' || name === 'printf')
        report(param, `this is the status of ${name}`, { hint: 'save $? first' });
    }
  },
};

export const failureRules = [maskedStatus, ignoredErrexit, uncheckedCd, dangerousRm, staleStatus];
