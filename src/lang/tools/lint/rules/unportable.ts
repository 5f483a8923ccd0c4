/** What works on most systems, but not on all. */

import { languageOf } from '../../analysis/dialect.ts';
import type { Report, Rule, Subject } from '../rule.ts';
import { testsOf } from '../shapes.ts';

/** For a builtin, the first arguments that POSIX lacks and that dash and BusyBox have. */
const commonArguments = new Map([
  ['local', /^/],
  ['echo', /^-n$/],
  ['read', /^-\w*p/],
  ['ulimit', /^-(?!f$)/],
]);

function checkCommonExtensions(subject: Subject, report: Report): void {
  for (const [name, pattern] of commonArguments) {
    for (const { nameWord, args } of subject.standardCalls(name)) {
      if (args.length > 0 && pattern.test(subject.text(args[0])))
        report(nameWord, `this use of ${name} is not in POSIX sh`);
    }
  }
  for (const { op, operands } of testsOf(subject)) {
    if (/^([<>]|-(nt|ot|ef|[kOG]))$/.test(op)) report(operands[0], `${op} is not in every sh`);
  }
  for (const word of subject.calls('trap').flatMap(({ args }) => args.slice(1))) {
    if (/^\w*[a-z]\w*$/.test(subject.text(word))) report(word, 'sh may want this in capitals');
  }
}

export const unportable: Rule = {
  name: 'unportable',
  severity: 'note',
  only: 'shell',
  isPedantic: true,
  reason:
    'This differs between systems: a script whose `#!` line names no known shell, a signal given by ' +
    'a number that POSIX does not fix, `tempfile`, and in `sh` what only most shells have, such as ' +
    '`local` and `-nt`.',
  example: ['#!/bin/sh\ntrap cleanup 10', '#!/bin/sh\ntrap cleanup USR1'],
  shellcheck: [1008, 1071, 2148, 2172, 2186, 3012, 3013, 3037, 3043, 3045, 3049],
  check(subject, report) {
    const { source } = subject.script;
    if (!source.text.startsWith('#!') && subject.language === 'osh')
      report(source.lineSpan(0), 'nothing says which shell this is for');
    else if (source.text.startsWith('#!') && languageOf('', source.text) === null)
      report(source.lineSpan(0), 'this names no shell that the linter knows');
    if (subject.language === 'sh') checkCommonExtensions(subject, report);
    for (const word of subject.calls('trap').flatMap(({ args }) => args.slice(1))) {
      if (/^(?!(0|1|2|3|6|9|14|15)$)\d+$/.test(subject.text(word)))
        report(word, 'this number differs between systems', { hint: "use the signal's name" });
    }
    for (const { nameWord } of subject.standardCalls('tempfile'))
      report(nameWord, 'tempfile is obsolete', { hint: 'use mktemp' });
  },
};
