import { constantText, declarers, flatParts, invocationOf } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import { asAssignment } from '../../../syntax/assignment.ts';
import type { Command } from '../../../syntax/commands.ts';
import type { Node } from '../../../syntax/walk.ts';
import { insert } from '../../../text/edits.ts';
import type { Rule, Subject } from '../rule.ts';
import { hasErrexit, isCondition, isTestCommand } from '../shapes.ts';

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
    const checksStatus = memoized((callee: Command) =>
      /\$\?|\breturn\b/.test(subject.text(callee)),
    );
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
      if (step === undefined || checksStatus(callee) || subject.symbols.command(name) === null)
        continue;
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
      const next = subject.sibling(node, 1);
      const isSure =
        args.length === 0 || /^(\/|\.\.(\/\.\.)*\/?|\.)$/.test(constantText(args[0]) ?? '');
      const isChecked =
        next === undefined
          ? subject.parent(node)?.kind !== 'list' || isCondition(subject, node)
          : subject.text(next).includes('$?');
      if (isChecked || isSure || node.block !== null) continue;
      const leave = subject.ancestors(node).some(({ kind }) => kind === 'function')
        ? 'return'
        : 'exit';
      report(node, `the script carries on if ${name} fails`, {
        hint: `add || ${leave}`,
        edits: [insert(node.end, ` || ${leave}`)],
        isDoubtful: next === undefined,
      });
    }
  },
};

/** Whether the command that ran just before `path[0]` is a test whose status can hardly be meant. */
function followsStatusTest(subject: Subject, path: Node[]): boolean {
  const at = path.findIndex(({ kind }) => /^(simple|cond-command|arith-command)$/.test(kind));
  const [command, parent, arm, statement] = path.slice(at);
  let before: Node | undefined;
  if (parent?.kind === 'and-or') {
    before = parent.commands[parent.commands.findIndex((other) => other === command) - 1];
    if (isTestCommand(subject, command) && isTestCommand(subject, before)) return true;
  } else if (
    arm?.kind === 'if' &&
    arm.otherwise === parent &&
    arm.otherwise.commands[0] === command
  ) {
    const { condition } = arm.arms[arm.arms.length - 1];
    before = condition.kind === 'list' ? condition.commands.at(-1) : undefined;
  } else if (arm?.kind === 'if-arm' && statement?.kind === 'if' && arm.condition === parent) {
    const earlier = statement.arms[statement.arms.indexOf(arm) - 1]?.condition;
    const isFirst = parent.kind === 'list' && parent.commands[0] === command;
    before = isFirst && earlier?.kind === 'list' ? earlier.commands.at(-1) : undefined;
  }
  return (
    before !== undefined && isTestCommand(subject, before) && subject.text(before).includes('$?')
  );
}

const staleStatus: Rule = {
  name: 'stale-status',
  severity: 'warning',
  only: 'shell',
  reason: '`$?` is the status of the very last command, even if that only printed a message.',
  example: ['make\necho finished\nstatus=$?', 'make\nstatus=$?\necho finished'],
  shellcheck: [2320, 2319],
  check(subject, report) {
    for (const param of subject.all('param').filter(({ name }) => name === '?')) {
      const path = [param, ...subject.ancestors(param)];
      const at = path.findIndex(
        (node, index) => node.kind === 'list' && node.commands[0] !== path[index - 1],
      );
      const list = path.at(at);
      const [branch, arm] = path.slice(path.findIndex(({ kind }) => kind === 'list'));
      const isFirstOfBranch = arm?.kind === 'if-arm' && arm.body === branch && list !== branch;
      const condition =
        isFirstOfBranch && arm.condition.kind === 'list'
          ? arm.condition.commands.at(-1)
          : undefined;
      if (
        isTestCommand(subject, condition) &&
        path.findIndex(({ kind }) => kind === 'and-or') < 0
      ) {
        report(param, 'this is the status of the test, which is 0 here', { hint: 'save $? first' });
      } else if (followsStatusTest(subject, path))
        report(param, 'this is the status of the test before it', { hint: 'save $? first' });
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
      const before = subject.sibling(path[at - 1], -1);
      const name =
        before?.kind === 'simple' && before.redirects.length === 0
          ? invocationOf(before)?.name
          : '';
      if (name === 'echo' || name === 'printf')
        report(param, `this is the status of ${name}`, { hint: 'save $? first' });
    }
  },
};

const ignoredNegation: Rule = {
  name: 'ignored-negation',
  severity: 'warning',
  only: 'shell',
  reason:
    'Errexit does not apply to a command that starts with `!`, so on its own it checks nothing.',
  example: ['set -e\n! test -e lock\nmake', 'set -e\ntest ! -e lock\nmake'],
  shellcheck: [2251, 2314, 2315],
  check(subject, report) {
    if (!hasErrexit(subject)) return;
    for (const node of subject.all('pipeline').filter(({ negated }) => negated)) {
      const next = subject.sibling(node, 1);
      if (next === undefined || /\$\?|PIPESTATUS/.test(subject.text(next))) continue;
      report(node, 'the script carries on whatever this gives', { hint: 'add || exit 1' });
    }
  },
};

export const failureRules = [
  maskedStatus,
  ignoredErrexit,
  uncheckedCd,
  ignoredNegation,
  staleStatus,
];
