/** Mistakes with `find`, and with the lists of names that it and `ls` print. */

import type { Word } from '../../../syntax/words.ts';
import { constantText, flatParts } from '../../analysis/invocation.ts';
import type { Report, Rule, Subject } from '../rule.ts';
import { pipedPairs } from '../shapes.ts';

const execAction = /^-(exec|execdir|ok|okdir)$/;

function checkExec(subject: Subject, args: Word[], at: number, report: Report): void {
  const texts = args.map(constantText);
  const end = texts.findIndex((text, index) => index > at && (text === ';' || text === '+'));
  const command = args.slice(at, end < 0 ? at : end).flatMap(flatParts);
  const early = command.find(
    (part) => part.kind === 'command-sub' && subject.text(part).includes('{}'),
  );
  if (early !== undefined) report(early, 'this runs once, before find has a name for {}');
  if (end < 0) {
    if (!texts.slice(at).includes(null)) report(args[at], 'this has no \\; or + at its end');
    return;
  }
  const program = texts[at + 1] ?? '';
  if (end === at + 2 && /[ |]/.test(program))
    report(args[at + 1], 'find runs no shell, so this is the name of one program');
  if (
    /(^|\/)(ba|da|k)?sh$/.test(program) &&
    texts[at + 2] === '-c' &&
    texts[at + 3]?.includes('{}')
  ) {
    report(args[at + 3], 'a file name becomes part of this code', {
      hint: 'pass {} as an argument, and use "$1"',
    });
  }
}

const malformedFind: Rule = {
  name: 'malformed-find',
  severity: 'warning',
  only: 'shell',
  reason:
    '`-exec` takes a program and its arguments up to `\\;` or `+`, and uses no shell. An ' +
    'action after `-o` applies only to the last alternative.',
  example: [
    "find . -name '*.o' -o -name '*.a' -delete",
    "find . \\( -name '*.o' -o -name '*.a' \\) -delete",
  ],
  shellcheck: [2014, 2067, 2146, 2150, 2156, 2227],
  check(subject, report) {
    for (const { node, args } of subject.standardCalls('find')) {
      const texts = args.map((word) => constantText(word) ?? '');
      for (const [at, text] of texts.entries())
        if (execAction.test(text)) checkExec(subject, args, at, report);
      const action = texts.findIndex((text) =>
        /^-(exec|execdir|ok|delete|print0?|printf|ls|prune)$/.test(text),
      );
      const before = texts.slice(0, Math.max(action, 0));
      if (before.includes('-o') && !before.includes('(') && texts[action] !== '-prune') {
        report(args[action], 'this applies only to the last alternative', {
          hint: 'put the alternatives in \\( \\)',
        });
      }
      const perFile = node.redirects.find(({ target }) => subject.text(target).includes('{}'));
      if (perFile !== undefined) report(perFile, 'this redirects find itself, not each command');
    }
  },
};

const splitFileNames: Rule = {
  name: 'split-file-names',
  severity: 'warning',
  only: 'shell',
  reason:
    '`xargs` splits its input at blanks and reads quotes in it, so it mangles such file ' +
    'names.',
  example: ["find . -name '*.o' | xargs rm", "find . -name '*.o' -print0 | xargs -0 rm"],
  shellcheck: [2011, 2038],
  check(subject, report) {
    for (const [from, to] of pipedPairs(subject)) {
      if (to.name !== 'xargs' || !/^(ls|find)$/.test(from.name)) continue;
      if (
        /\s(-\w*[0d]|--null|--delimiter)/.test(subject.text(to.node)) ||
        subject.text(from.node).includes('-printf')
      )
        continue;
      report(from.nameWord, 'xargs splits file names that have blanks', {
        hint: 'use find -print0 and xargs -0',
      });
    }
  },
};

export const findRules = [malformedFind, splitFileNames];
