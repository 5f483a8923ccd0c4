import { constantText, type Invocation, splitArguments } from '../../analysis/invocation.ts';
import { expandBraces } from '../../../pattern/braces.ts';
import { type Node, walkInSource } from '../../../syntax/walk.ts';
import type { Param } from '../../../syntax/words.ts';
import { replace } from '../../../text/edits.ts';
import type { Report, Rule, Subject } from '../rule.ts';

const constructs: Partial<Record<Node['kind'], string>> = {
  'cond-command': '[[ ]]',
  'arith-command': '(( ))',
  'for-arith': 'for (( ))',
  select: 'select',
  coproc: 'coproc',
  'process-sub': 'process substitution',
  array: 'an array',
};

const builtins = /^(declare|typeset|let|shopt|pushd|popd|mapfile|readarray|disown|compgen)$/;
const variables = /^(RANDOM|SECONDS|EUID|PIPESTATUS|FUNCNAME|BASH_SOURCE|BASH_REMATCH|BASHPID)$/;

function inParam({ name, prefix, subscript, op }: Param): string | null {
  if (subscript !== null) return 'an array';
  if (prefix === '!') return '${!name}';
  if (op !== null) return op.kind === 'test' || op.kind === 'strip' ? null : 'this kind of ${...}';
  return variables.test(name) ? `$${name}` : null;
}

function featureOf(subject: Subject, node: Node): string | null {
  switch (node.kind) {
    case 'param': {
      const isOwn = subject.symbols
        .named(node.name, 'variable')
        .some(({ role }) => role !== 'read');
      return isOwn && variables.test(node.name) ? null : inParam(node);
    }
    case 'assignment':
      return node.append ? '+=' : node.subscript && 'an array';
    case 'function':
      return node.start < node.name.start ? "the keyword 'function'" : null;
    case 'redirect':
      return /^(&>|<<<)/.test(node.op) ? node.op : typeof node.fd === 'string' ? '{name}>' : null;
    case 'pipeline':
      return node.withStderr.includes(true) ? '|&' : null;
    case 'case-arm':
      return node.terminator === ';;' ? null : node.terminator;
    case 'single-quoted':
      return subject.text(node).startsWith("$'") && subject.parent(node)?.start === node.start
        ? "$'...'"
        : null;
    case 'simple':
      return node.words.some(({ parts }) => hasBraces(parts)) ? 'brace expansion' : null;
    default:
      return constructs[node.kind] ?? null;
  }
}

function hasBraces(parts: Parameters<typeof expandBraces>[0]): boolean {
  try {
    return expandBraces(parts) !== null;
  } catch {
    return true; // too many to expand
  }
}

function checkCall({ name, nameWord, args }: Invocation, report: Report): void {
  const mend = (text: string, word = nameWord): Parameters<Report>[2] => ({
    hint: `write ${text}`,
    edits: [replace(word, text)],
    isSafe: true,
  });
  if (name === 'source') report(nameWord, 'source is not in POSIX sh', mend('.'));
  else if (builtins.test(name)) report(nameWord, `${name} is not in POSIX sh`);
  else if (name === 'test' || name === '[') {
    const word = args.find(
      (arg, at) => at > 0 && constantText(arg) === '==' && constantText(args[at - 1]) !== '=',
    );
    if (word !== undefined) report(word, '== is not in POSIX sh', mend('=', word));
  } else if (name === 'echo' || name === 'read') {
    const flags = [...splitArguments(args.slice(0, 1)).flags.keys()];
    const flag = flags.find((text) =>
      name === 'echo' ? text === '-e' && flags.length < 3 : /^-[adnNstu]$/.test(text),
    );
    if (flag !== undefined) report(args[0], `${name} ${flag} is not in POSIX sh`);
  }
}

export const bashism: Rule = {
  name: 'bashism',
  severity: 'warning',
  only: 'shell',
  reason:
    'The `#!` line asks for `sh`, which on Debian, Ubuntu and Alpine is not bash. `local` and ' +
    '`echo -n` work in all of those, and are not reported.',
  example: ['#!/bin/sh\n[[ -f $1 ]] && echo file', '#!/bin/sh\n[ -f "$1" ] && echo file'],
  shellcheck: [
    2039, 3001, 3003, 3006, 3009, 3010, 3011, 3014, 3020, 3024, 3028, 3030, 3037, 3044, 3045, 3046,
    3054, 3057, 3060,
  ],
  check(subject, report) {
    if (subject.language !== 'sh') return;
    walkInSource(subject.script.tree, (node) => {
      const feature = featureOf(subject, node);
      if (feature !== null) report(node, `${feature} is not in POSIX sh`);
    });
    for (const call of subject.calls())
      if (subject.program.command(call.name) === null) checkCall(call, report);
  },
};
