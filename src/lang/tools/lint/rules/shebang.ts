/** The `#!` line. */

import type { Rule } from '../rule.ts';

/** The forms of a first line that the kernel does not take as its author meant. */
const faults: [line: RegExp, message: string][] = [
  [/^(!#|!|#\s+!|#)\s*\/(usr\/)?bin\/(env \w+|\w*sh)\b/, 'this line must start with #!'],
  [/^[ \t]+#!/, 'nothing may come before #!'],
  [/^#!\s*[^\s/@]/, 'the path of the interpreter must be absolute'],
  [/^#!\s*\S+\/(\s|$)/, 'this names a directory'],
  [
    /^#!\s*(?!\S*\/env\s+(-\w*S|--split))\S+[ \t]+\S+[ \t]+\S/,
    'Linux passes all that follows the interpreter as one argument',
  ],
];

const malformedShebang: Rule = {
  name: 'malformed-shebang',
  severity: 'error',
  only: 'shell',
  reason:
    'The kernel takes the interpreter from a first line of the form `#!/absolute/path ' +
    'argument`, with one argument at most.',
  example: ['#!/usr/bin/env bash -e\nmake', '#!/usr/bin/env bash\nset -e\nmake'],
  shellcheck: [1084, 1104, 1113, 1114, 1115, 1128, 2096, 2239, 2246],
  check(subject, report) {
    const { source, comments, tree } = subject.script;
    const first = source.lineSpan(0);
    const message = faults.find(([pattern]) => pattern.test(source.slice(first)))?.[1];
    if (message !== undefined) report(first, message);
    const header = source.text.startsWith('#!')
      ? []
      : comments.filter(
          ({ start }) => start > first.end && start < (tree.commands.at(0)?.start ?? 0),
        );
    const late = header.find((comment) => source.slice(comment).startsWith('#!/'));
    if (late !== undefined) report(late, '#! works only on the first line');
  },
};

export const shebangRules = [malformedShebang];
