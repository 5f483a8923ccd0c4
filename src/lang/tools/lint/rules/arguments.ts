/** Arguments that common commands cannot use as they seem to. */

import { constantText, splitArguments } from '../../analysis/invocation.ts';
import type { Rule } from '../rule.ts';
import { isOneField, quotedShape } from '../shapes.ts';

/** For a command, the arguments that mislead, and why. */
const misleading = new Map<string, [argument: RegExp, message: string]>([
  ['trap', [/^((SIG)?(KILL|STOP)|9)$/i, 'this signal cannot be trapped']],
  ['chmod', [/^-r$/, 'this removes the permission to read; -R is for a whole tree']],
]);

const missingDestination: Rule = {
  name: 'missing-destination',
  severity: 'error',
  only: 'shell',
  reason: '`cp` and `mv` need a source and a destination.',
  example: ['cp "$1 /backup"', 'cp "$1" /backup'],
  shellcheck: [2224, 2225, 2226],
  check(subject, report) {
    for (const { name, node, args } of subject.standardCalls('cp', 'mv')) {
      const { flags, operands } = splitArguments(args);
      const isComplete = [...flags.keys()].some((flag) =>
        /^(-t|--target|--help|--version)/.test(flag),
      );
      if (!isComplete && operands.length === 1 && args.every(isOneField))
        report(node, `${name} has no destination`);
    }
  },
};

const misleadingArgument: Rule = {
  name: 'misleading-argument',
  severity: 'warning',
  only: 'shell',
  reason:
    '`KILL` and `STOP` cannot be trapped, `chmod -r` is not recursive, and `mkdir -p` gives ' +
    'the mode of `-m` only to the last directory.',
  example: ['trap cleanup TERM KILL', 'trap cleanup TERM'],
  shellcheck: [2173, 2174, 2253],
  check(subject, report) {
    for (const [name, [pattern, message]] of misleading) {
      for (const word of subject.standardCalls(name).flatMap(({ args }) => args)) {
        if (pattern.test(constantText(word) ?? '')) report(word, message);
      }
    }
    for (const { args } of subject.standardCalls('mkdir')) {
      const { flags, operands } = splitArguments(args, 'm');
      for (const word of flags.has('-p') && flags.has('-m') ? operands : []) {
        const isNested = /^(?!_\/[^/]*$)\w[^/]*\/[^/]/.test(quotedShape(word));
        if (isNested || /[/$]/.test(subject.text(word)))
          report(word, 'only the last directory gets the mode', { isDoubtful: !isNested });
      }
    }
  },
};

const localExpansion: Rule = {
  name: 'local-expansion',
  severity: 'warning',
  only: 'shell',
  reason: 'A here-document whose delimiter has no quotes is expanded here, before `ssh` sends it.',
  example: ['ssh "$1" <<END\necho $(hostname)\nEND', 'ssh "$1" <<\'END\'\necho $(hostname)\nEND'],
  shellcheck: [2087],
  check(subject, report) {
    for (const { hereDoc } of subject.standardCalls('ssh').flatMap(({ node }) => node.redirects)) {
      const parts = hereDoc?.body.parts ?? [];
      const local = parts.find(
        (part) =>
          part.kind === 'command-sub' ||
          (part.kind === 'param' && /^(\?|HOME|PWD|USER|HOSTNAME|PATH)$/.test(part.name)),
      );
      const first = local ?? parts.find(({ kind }) => kind === 'param');
      if (first === undefined) continue;
      report(first, 'this is expanded on this machine', {
        hint: 'quote the delimiter',
        isDoubtful: local === undefined,
      });
    }
  },
};

export const argumentRules = [missingDestination, misleadingArgument, localExpansion];
