import { oilsVersion } from '../runtime/session/start.ts';
import { applets, utilityApplets } from './list.ts';

const release = '0.1.0';

export function version(applet: string): string {
  const own = `oils-for-unix ${release}, an independent implementation of Oils ${oilsVersion}\n`;
  // Scripts look for this line to learn which features they may use.
  return ['bash', 'rbash', 'sh'].includes(applet)
    ? `bash, version 5.2.15(1)-release, as implemented by\n${own}`
    : own;
}

export function mainUsage(): string {
  const rows = applets.map(({ name, summary }) => `  ${name.padEnd(9)} ${summary}\n`);
  return `Usage: oils-for-unix APPLET [ARG...]
       APPLET [ARG...]        (through a symbolic link with the applet's name)

Applets:
${rows.join('')}
Utilities:
${utilityApplets.join(' ').replace(/(.{1,76})(?: |$)/g, '  $1\n')}
Each applet takes --help. 'oils-for-unix --version' prints the version, and
'oils-for-unix --licenses' the licences of all that is in the executable.
`;
}

export function shellUsage(applet: string): string {
  return `Usage: ${applet} [FLAG...] SCRIPT [ARG...]
       ${applet} [FLAG...] -c COMMAND [NAME [ARG...]]
       ${applet} [FLAG...]

  -c                  run COMMAND
  -s                  read commands from standard input
  -i                  be interactive
  -l, --login         be a login shell
  -r, --restricted    be a restricted shell
  -n                  only parse; osh and ysh print the syntax tree
  -e, -u, -x, ...     any flag of the set builtin; + turns it off
  -o NAME, -O NAME    an option of set, or of shopt
  --posix             follow POSIX where bash differs
  --rcfile FILE       start an interactive shell with FILE
  --rcdir DIR         and then with every file in DIR
  --norc, --noprofile skip the interactive, or the login, start-up files
  --eval FILE         run FILE first
  --eval-pure FILE    the same, but FILE can touch nothing outside the shell
  --ast-format FORMAT text, abbrev-text, json or none
  --tool TOOL         cat-em, tokens, syntax-tree, fmt, lint, ysh-ify or deps
  --headless          serve a user interface over a socket
  --help, --version, --licenses

Inside the shell, 'help' lists the topics of the manual.
`;
}
