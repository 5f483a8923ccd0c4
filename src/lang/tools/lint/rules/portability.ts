import { constantText, type Invocation, splitArguments } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import { expandBraces } from '../../../pattern/braces.ts';
import { type Node, walkInSource } from '../../../syntax/walk.ts';
import type { Param, Word } from '../../../syntax/words.ts';
import { replace } from '../../../text/edits.ts';
import type { Report, Rule, Subject } from '../rule.ts';
import { bareText, hasGlob } from '../shapes.ts';

const constructs: Partial<Record<Node['kind'], string>> = {
  'cond-command': '[[ ]]',
  'arith-command': '(( ))',
  'for-arith': 'for (( ))',
  select: 'select',
  coproc: 'coproc',
  'process-sub': 'process substitution',
  array: 'an array',
};

const builtins =
  /^(declare|typeset|let|shopt|pushd|popd|mapfile|readarray|disown|compgen|complete|compopt|caller|dirs|enable|suspend)$/;
const variables =
  /^(RANDOM|SECONDS|EUID|PIPESTATUS|FUNCNAME|BASH_(SOURCE|REMATCH|LINENO|COMMAND|SUBSHELL)|SRANDOM|BASHPID|UID|HOSTNAME|HOSTTYPE|OSTYPE|MACHTYPE|DIRSTACK|EPOCHSECONDS|EPOCHREALTIME)$/;

function inParam({ name, prefix, subscript, op }: Param): string | null {
  if (subscript !== null) return 'an array';
  if (prefix === '!') return '${!name}';
  if (op?.kind === 'strip' && /^[@*]$/.test(name)) return `\${${name}${op.op}...}`;
  if (op !== null) return op.kind === 'test' || op.kind === 'strip' ? null : 'this kind of ${...}';
  return variables.test(name) ? `$${name}` : null;
}

function featureOf(
  subject: Subject,
  node: Node,
  setsItself: (name: string) => boolean,
): string | null {
  switch (node.kind) {
    case 'param': {
      const isOwn = variables.test(node.name) && setsItself(node.name);
      return isOwn ? null : inParam(node);
    }
    case 'assignment':
      return node.append ? '+=' : node.subscript && 'an array';
    case 'function':
      if (node.start < node.name.start) return "the keyword 'function'";
      return /^[A-Za-z_]\w*$/.test(subject.text(node.name)) ? null : 'such a name for a function';
    case 'redirect':
      if (/^\/dev\/(tcp|udp)\//.test(bareText(node.target))) return 'a network path';
      if (/^(>>?|<)$/.test(node.op) && hasGlob(node.target)) return 'a pattern in a redirect';
      if (typeof node.fd === 'number' && node.fd > 9) return 'a descriptor above 9';
      if (node.op === '>&' && /^[^\d-]/.test(constantText(node.target) ?? ''))
        return '>& to a file';
      return /^(&>|<<<)/.test(node.op) ? node.op : typeof node.fd === 'string' ? '{name}>' : null;
    case 'pipeline':
      if (node.time !== null && (node.stages.length > 1 || node.stages.at(0)?.kind !== 'simple'))
        return 'time for several commands';
      if (/^!\s+!\s/.test(subject.text(node))) return '! twice';
      return node.withStderr.includes(true) ? '|&' : null;
    case 'arith':
      return (
        /\*\*|\w(\+\+|--)(?!\s*[\w$(])|(?<=(^|[(=,])\s*)(\+\+|--)(?=[A-Za-z_])|\d#[\w$]/
          .exec(subject.text(node))?.[0]
          .replace(/^\w(?=[-+])/, '') ?? null
      );
    case 'command-sub':
      return /^(\$\(|`)\s*<\s*[^\s<]+\s*[)`]$/.test(subject.text(node)) ? '$(<file)' : null;
    case 'arith-sub':
      return subject.text(node).startsWith('$[') ? '$[ ]' : null;
    case 'double-quoted':
      return subject.text(node).startsWith('$"') ? '$"..."' : null;
    case 'word':
      return /^(simple|case-arm|for)$/.test(subject.parent(node)?.kind ?? '')
        ? (/[?*+@!]\(|\[\^/.exec(bareText(node))?.[0] ?? null)
        : null;
    case 'case-arm':
      return node.terminator === ';;' ? null : node.terminator;
    case 'single-quoted':
      return subject.text(node).startsWith("$'") && subject.parent(node)?.start === node.start
        ? "$'...'"
        : null;
    case 'simple':
    case 'for':
      return node.words?.some(({ parts }) => hasBraces(parts)) ? 'brace expansion' : null;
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

/** For a builtin, the arguments that only bash gives a meaning. */
const foreignArguments = new Map([
  ['[', /^-[avNRo]$/],
  ['test', /^-[avNRo]$/],
  ['set', /^(pipefail|errtrace|functrace|posix|-\w*[ETBHP]\w*|--\w+)$/],
  ['trap', /^(ERR|DEBUG|RETURN|SIG[A-Z]+|-[lp])$/],
  ['exec', /^-[acl]+$/],
  ['export', /^-[fn]$/],
  ['printf', /^-v$|%q/],
  ['unset', /^-n$/],
  ['readonly', /^-[aAf]$/],
  ['umask', /^-p$/],
  ['hash', /^-[dlpt]$/],
  ['cd', /^-[e@]$/],
  ['type', /^-[afptP]$/],
  ['wait', /^-[nfp]$/],
  ['local', /^-[aAinrx]+$/],
]);

/** The arguments of `set` that come before its first positional parameter. */
function optionsOfSet(args: Word[]): Word[] {
  const texts = args.map(bareText);
  const end = texts.findIndex(
    (text, at) => !/^[-+]/.test(text) && !/^[-+]\w*o$/.test(texts[at - 1] ?? ''),
  );
  return end < 0 ? args : args.slice(0, end);
}

function withoutNegation(args: Word[]): Word[] {
  return args.length > 0 && bareText(args[0]) === '!' ? args.slice(1) : args;
}

function checkArguments({ name, args }: Invocation, report: Report): void {
  const pattern = foreignArguments.get(name);
  const candidates =
    name === 'set'
      ? optionsOfSet(args)
      : name === 'trap'
        ? args
        : withoutNegation(args).slice(0, 1);
  const texts = pattern === undefined ? [] : candidates.map((word) => constantText(word) ?? '');
  const at = texts.findIndex((text) => text === '--' || pattern?.test(text));
  const isOperand =
    /^(\[|test)$/.test(name) &&
    /^[=!]=?$/.test((args.length > 1 ? constantText(args[1]) : null) ?? '');
  if (at >= 0 && texts[at] !== '--' && !isOperand)
    report(candidates[at], `${name} ${texts[at]} is not in POSIX sh`);
  if (name === '.' && args.length > 1) report(args[1], 'an argument to . is not in POSIX sh');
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
  } else if (name === 'read' && args.every((word) => constantText(word) === '-r')) {
    report(nameWord, 'read with no variable is not in POSIX sh');
  } else if (name === 'echo' || name === 'read') {
    const flags = [...splitArguments(name === 'echo' ? args.slice(0, 1) : args, 'p').flags.keys()];
    const flag = flags.find((text) =>
      name === 'echo' ? text === '-e' && flags.length < 3 : /^-[adnNstu]$/.test(text),
    );
    if (flag !== undefined) report(args[0], `${name} ${flag} is not in POSIX sh`);
  }
}

const bashism: Rule = {
  name: 'bashism',
  severity: 'warning',
  only: 'shell',
  reason:
    'The `#!` line asks for `sh`, which on Debian, Ubuntu and Alpine is not bash. `local` and ' +
    '`echo -n` work in all of those, and are not reported.',
  example: ['#!/bin/sh\n[[ -f $1 ]] && echo file', '#!/bin/sh\n[ -f "$1" ] && echo file'],
  shellcheck: [
    2039, 2112, 2113, 2127, 2169, 2176, 2177, 2240, 2325, 3008, 3017, 3031, 3033, 3042, 3058, 3061,
    3062, 3002, 3004, 3005, 3007, 3015, 3016, 3018, 3019, 3021, 3022, 3023, 3025, 3026, 3029, 3032,
    3034, 3035, 3036, 3038, 3039, 3040, 3041, 3047, 3048, 3050, 3051, 3052, 3053, 3055, 3056, 3059,
    3001, 3003, 3006, 3009, 3010, 3011, 3014, 3020, 3024, 3028, 3030, 3037, 3044, 3045, 3046, 3054,
    3057, 3060,
  ],
  check(subject, report) {
    if (subject.language !== 'sh') return;
    const setsItself = memoized((name: string) =>
      subject.symbols.named(name, 'variable').some(({ role }) => role !== 'read'),
    );
    walkInSource(subject.script.tree, (node) => {
      const feature = featureOf(subject, node, setsItself);
      if (feature !== null) report(node, `${feature} is not in POSIX sh`);
    });
    for (const call of subject.calls()) {
      if (subject.program.command(call.name) !== null) continue;
      checkCall(call, report);
      checkArguments(call, report);
    }
  },
};

const notInKsh: Rule = {
  name: 'not-in-ksh',
  severity: 'warning',
  only: 'shell',
  reason:
    'The `#!` line asks for ksh, which has no `;;&`, gives `|&` another meaning, and takes either ' +
    '`function` or `()` but not both.',
  example: ['#!/bin/ksh\nmake |& tail', '#!/bin/ksh\nmake 2>&1 | tail'],
  shellcheck: [2111, 2118, 2127],
  check(subject, report) {
    if (!/^#!.*[/ ]ksh\b/.test(subject.script.source.text)) return;
    for (const { start, name, body } of subject.all('function')) {
      if (
        start < name.start &&
        /^\s*\(\s*\)/.test(subject.text({ start: name.end, end: body.start }))
      )
        report(name, 'ksh takes function or (), but not both');
    }
    for (const node of subject.all('pipeline')) {
      if (node.withStderr.includes(true)) report(node, 'in ksh, |& starts a coprocess');
    }
    for (const arm of subject.all('case-arm')) {
      if (arm.terminator === ';;&') report(arm, 'ksh has no ;;&');
    }
  },
};

export const portabilityRules = [bashism, notInKsh];
