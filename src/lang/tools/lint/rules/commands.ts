import {
  constantText,
  flatParts,
  invocationOf,
  splitArguments,
} from '../../analysis/invocation.ts';
import type { Command } from '../../../syntax/commands.ts';
import type { Word } from '../../../syntax/words.ts';
import type { Rule, Subject } from '../rule.ts';
import { isList, isOneField, redirectsOf } from '../shapes.ts';

const readers = /^(cat|sort|sed|awk|grep|head|tail|cut|uniq|jq|tac|iconv)$/;

function inputsOf(command: Command): Word[] {
  const call = command.kind === 'simple' ? invocationOf(command) : null;
  const files = call !== null && readers.test(call.name) ? call.args.slice(-1) : [];
  return [
    ...files,
    ...redirectsOf(command).flatMap(({ op, target }) => (op === '<' ? [target] : [])),
  ];
}

const clobberedInput: Rule = {
  name: 'clobbered-input',
  severity: 'error',
  reason: '`>` empties the file before the command has read it.',
  example: ['sort names >names', 'sort names >names.new && mv names.new names'],
  shellcheck: [2094],
  check(subject, report) {
    const spell = (word: Word): string => subject.text(word).replace(/["'{}]/g, '');
    for (const command of subject.all('simple', 'redirected')) {
      if (command.redirects.length === 0) continue;
      const parent = subject.parent(command);
      const inputs = (parent?.kind === 'pipeline' ? parent.stages : [command])
        .flatMap(inputsOf)
        .map(spell);
      for (const { op, target } of command.redirects) {
        if (op !== '>' || !inputs.includes(spell(target)) || /^\/dev\/|tty/i.test(spell(target)))
          continue;
        report(target, 'this file is emptied before it is read', {
          hint: 'write to another file, then rename it',
        });
      }
    }
  },
};

/** Whether something reads the standard output of a command, so that `2>&1 >file` has a point. */
function isCaptured(subject: Subject, command: Command): boolean {
  return subject
    .ancestors(command)
    .some(({ kind }) => /^(pipeline|command-sub|process-sub|function)$/.test(kind));
}

const redirectOrder: Rule = {
  name: 'redirect-order',
  severity: 'warning',
  reason: '`2>&1` sends errors where output goes at that moment, so it must come last.',
  example: ['make 2>&1 >log', 'make >log 2>&1'],
  shellcheck: [2069],
  check(subject, report) {
    for (const command of subject.all('simple', 'redirected')) {
      const [first, second] = command.redirects;
      if (
        command.redirects.length !== 2 ||
        subject.text(first) !== '2>&1' ||
        isCaptured(subject, command)
      )
        continue;
      if (/^>>?$/.test(second.op) && (second.fd ?? 1) === 1) {
        report(first, 'errors do not go to the file', {
          hint: 'put 2>&1 after the other redirect',
        });
      }
    }
  },
};

const sudoRedirect: Rule = {
  name: 'sudo-redirect',
  severity: 'warning',
  reason: 'The shell opens the file before `sudo` runs, with your own permissions.',
  example: ['sudo echo on >/etc/mode', 'echo on | sudo tee /etc/mode'],
  shellcheck: [2024],
  check(subject, report) {
    for (const redirect of subject.calls('sudo').flatMap(({ node }) => node.redirects)) {
      const path = subject.text(redirect.target);
      if (!/^(>>?|&>>?|<)$/.test(redirect.op) || /^"?\/dev\/(null|std|tty)/.test(path)) continue;
      report(redirect, 'sudo does not apply to this redirect', {
        hint: 'pipe to sudo tee',
        isDoubtful: !/^("?\/(?!tmp|home)\w+|~root)\//.test(path),
      });
    }
  },
};

const printfArguments: Rule = {
  name: 'printf-arguments',
  severity: 'warning',
  reason:
    'The format and the arguments do not agree, so some are dropped or left empty. A variable in ' +
    'the format breaks it as soon as it holds a `%` or a backslash.',
  example: ['printf \'%s: %s\\n\' "$1"', 'printf \'%s: %s\\n\' "$1" "$2"'],
  shellcheck: [2059, 2182, 2183],
  check(subject, report) {
    for (const { args } of subject.calls('printf')) {
      const [format, ...values] = splitArguments(args, 'v').operands;
      if (format === undefined) continue;
      const text = constantText(format);
      if (text === null) {
        const input = flatParts(format).find(
          (part) => part.kind === 'param' && /^[1-9@*]$/.test(part.name),
        );
        if (input !== undefined && values.length === 0 && !subject.text(format).includes('@')) {
          report(input, 'an argument is used as a format', {
            hint: "write printf '%s' and the value",
          });
        }
        continue;
      }
      const specs =
        text.replaceAll('%%', '').match(/%[-+ #0']*[\d*]*(\.[\d*]*)?(\([^)]*\))?[a-zA-Z]/g) ?? [];
      const wanted = specs.length + (specs.join('').match(/\*/g)?.length ?? 0);
      const fits =
        wanted === 0 ? values.length === 0 : values.length > 0 && values.length % wanted === 0;
      // With no argument, `%(…)T` is the time now, and `%5s` is padding.
      const isCountable =
        wanted === 0 ? !values.flatMap(flatParts).some(isList) : values.every(isOneField);
      if (fits || !isCountable || /\)T|%\d+s/.test(text)) continue;
      report(format, `the format takes ${wanted} arguments, but has ${values.length}`);
    }
  },
};

const prefixAssignment: Rule = {
  name: 'prefix-assignment',
  severity: 'warning',
  only: 'shell',
  reason:
    'An assignment before a command is only for that command, and is made after its words have ' +
    'been expanded.',
  example: ['out=build make -C "$out"', 'out=build\nmake -C "$out"'],
  shellcheck: [2097, 2098],
  check(subject, report) {
    for (const { assignments, words } of subject.all('simple')) {
      // `x=$x command "$x"` only exports what is already there.
      const changed = assignments.filter(({ name, value }) => !subject.text(value).includes(name));
      for (const part of changed.length === 0 ? [] : words.flatMap(flatParts)) {
        if (part.kind !== 'param' || !changed.some(({ name }) => name === part.name)) continue;
        report(part, `this is the value that '${part.name}' had before this command`, {
          hint: 'assign it on a line of its own',
        });
      }
    }
  },
};

export const commandRules = [
  clobberedInput,
  redirectOrder,
  sudoRedirect,
  printfArguments,
  prefixAssignment,
];
