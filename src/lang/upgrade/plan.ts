/** Which variables and functions can become YSH's without a change in behaviour. */

import { constantText, declarers, flatParts, invocationOf } from '../analysis/invocation.ts';
import type { Occurrence } from '../analysis/symbols.ts';
import type { Subject } from '../lint/rule.ts';
import { Role, roleOf } from '../parse/reserved.ts';
import type { FunctionDef } from '../syntax/commands.ts';
import type { Node } from '../syntax/walk.ts';
import type { Param, Word } from '../syntax/words.ts';
import { contains } from '../text/edits.ts';
import { canBeString, isOneField } from './fields.ts';

const reservedInYsh =
  /^(and|or|not|if|else|in|is|for|true|false|null|func|proc|io|vm|get|split|_.*)$/;

/** The variables that the shell itself sets or obeys. */
const shellVariables =
  /^(BASH.*|COMP.*|FUNCNAME|IFS|LINENO|OLDPWD|OPT(ARG|IND|ERR)|SHLVL|SHELLOPTS|GROUPS|HOSTTYPE|MACHTYPE|EPOCH\w+|SRANDOM|DIRSTACK|GLOBIGNORE|TIMEFORMAT|PIPESTATUS|PS\d|PWD|RANDOM|REPLY|SECONDS|E?UID|PPID|HOSTNAME|OSTYPE|MAPFILE|ARGV|ENV)$/;
const oftenExported = /^(PATH|HOME|LANG|LC_\w+|TZ|TERM|TMPDIR|CDPATH|LD_\w+|EDITOR|PAGER|USER)$/;

/** The commands that run text as shell code, or let the script see how it is run. */
const introspective = /^(eval|source|\.|alias|shopt|compgen|type|caller)$/;

export class Plan {
  /** Where the script runs code that cannot be seen, and so cannot be translated. */
  readonly hiddenCode: Node[];
  /** Variables that come from the environment or go to it. Null if ENV cannot stand for them. */
  readonly environment: Set<string> | null;
  /** Each function that becomes a proc, with its parameters; null for an open proc. */
  readonly procs = new Map<Node, string[] | null>();
  private readonly variables: Map<string, Occurrence[]>;

  constructor(private readonly subject: Subject) {
    const { symbols } = subject;
    const uses = symbols.occurrences.filter(({ space }) => space === 'variable');
    const names = [...new Set(uses.map(({ name }) => name))];
    this.variables = new Map(names.map((name) => [name, symbols.named(name, 'variable')]));
    this.hiddenCode = findHiddenCode(subject);
    this.environment = this.findEnvironment();
    for (const node of subject.all('function')) {
      const params = this.canBeProc(node) ? this.parametersOf(node) : undefined;
      if (params !== undefined) this.procs.set(node, params);
    }
  }

  /** Whether the variable's assignments become `var`, `setvar` and `setglobal`. */
  converts(name: string): boolean {
    const uses = this.variables.get(name) ?? [];
    if (this.hiddenCode.length > 0 || reservedInYsh.test(name) || shellVariables.test(name))
      return false;
    if (oftenExported.test(name) || this.subject.symbols.named(name, 'command').some(isDeclared))
      return false;
    const owners = new Set(uses.map(({ owner }) => owner));
    const localIn = new Set(uses.filter(isDeclared).map(({ owner }) => owner));
    // A function without its own copy might be seeing a caller's.
    const isDynamic =
      localIn.size > 0 && [...owners].some((owner) => owner !== null && !localIn.has(owner));
    return (
      !isDynamic &&
      uses.some(({ role }) => role !== 'read') &&
      uses.every((use) => this.isPlain(use, uses))
    );
  }

  /** Whether the variable always holds a decimal integer. */
  isNumber(name: string): boolean {
    const uses = this.variables.get(name) ?? [];
    const isNumeric = ({ role, value, node }: Occurrence): boolean => {
      if (role === 'read')
        return (
          node.kind === 'arith' || (node.kind === 'param' && node.op === null && node.prefix === '')
        );
      return (
        value?.kind === 'word' &&
        (isDecimal(value) || (value.parts.length === 1 && value.parts[0].kind === 'arith-sub'))
      );
    };
    const first = uses.at(0);
    const startsSet =
      first?.value?.kind === 'word' && isDecimal(first.value) && this.isUnconditional(first);
    return startsSet && uses.every(isNumeric) && this.converts(name);
  }

  isUnconditional({ ancestors, owner }: Occurrence): boolean {
    const list = ancestors.findLast(({ kind }) => kind === 'list');
    const outermost = owner?.body.kind === 'group' ? owner.body.body : this.subject.script.tree;
    return (
      list === outermost &&
      /^(list|simple)$/.test(ancestors.slice(ancestors.indexOf(outermost)).at(-1)?.kind ?? '') &&
      ancestors.length - ancestors.indexOf(outermost) <= 2
    );
  }

  private isPlain(use: Occurrence, all: Occurrence[]): boolean {
    const { node, role, value, ancestors } = use;
    if (use.isArray) return false;
    // YSH would run a last stage that assigns in the shell itself.
    if (role !== 'read' && ancestors.some(({ kind }) => kind === 'pipeline')) return false;
    if (node.kind === 'param')
      return role === 'read' && node.subscript === null && node.prefix !== '!';
    if (node.kind === 'arith') return role === 'read';
    if (node.kind === 'for')
      return all.every(
        (other) =>
          other.owner === use.owner ||
          all.some((local) => isDeclared(local) && local.owner === other.owner),
      );
    if (value !== undefined && (value.kind !== 'word' || !canBeString(value))) return false;
    const statement = node.kind === 'assignment' ? ancestors[ancestors.length - 1] : node;
    if (
      statement.kind !== 'simple' ||
      statement.redirects.length > 0 ||
      !this.standsAlone(statement, value)
    )
      return false;
    if (node.kind === 'assignment')
      return !node.append && statement.assignments.length + statement.words.length === 1;
    const isFirst = all.find(({ owner }) => owner === use.owner) === use;
    const isLocal =
      constantText(statement.words[0]) === 'local' &&
      statement.words.slice(1).every((word) => /^\w+(=|$)/.test(this.subject.text(word)));
    return (
      isLocal &&
      use.owner !== null &&
      isFirst &&
      this.isUnconditional(use) &&
      !all.some((other) => other !== use && contains(statement, other))
    );
  }

  /** YSH's assignments end their line, and have no status of their own. */
  private standsAlone(statement: Node, value: Node | undefined): boolean {
    const list = this.subject.parent(statement);
    if (
      list?.kind !== 'list' ||
      this.subject
        .ancestors(list)
        .slice(0, 1)
        .some((holder) => 'condition' in holder && holder.condition === list)
    )
      return false;
    if (value === undefined || !/\$\((?!\()|`/.test(this.subject.text(value))) return true;
    const next = list.commands[list.commands.findIndex((command) => command === statement) + 1];
    return (
      next !== undefined &&
      !/\$\?|^(return|exit)$/.test(this.subject.text(next)) &&
      !hasFlag(this.subject, 'e', 'errexit')
    );
  }

  /** Whether a function or builtin may be run as in `x=1 f`, which only the shell's scope shows it. */
  private get hasTemporaryBindings(): boolean {
    const prefixed = this.subject
      .all('simple')
      .filter(({ assignments, words }) => assignments.length > 0 && words.length > 0);
    return !prefixed.every((node) => this.isExternal(node) || invocationOf(node)?.name === 'read');
  }

  private findEnvironment(): Set<string> | null {
    const names = new Set<string>();
    if (this.hiddenCode.length > 0) return null;
    if (this.hasTemporaryBindings) return null;
    for (const [name, uses] of this.variables) {
      const writes = uses.filter(
        ({ role, node, escapes }) => role !== 'read' && !(node.kind === 'assignment' && escapes),
      );
      const isExport = ({ node }: Occurrence): boolean =>
        node.kind === 'simple' && /\bexport\s|\s-\w*x/.test(this.subject.text(node));
      if (shellVariables.test(name) || (!/^[A-Z]/.test(name) && !writes.some(isExport))) continue;
      const startsOwn =
        writes.length > 0 &&
        writes[0] === uses[0] &&
        !uses.slice(1).some((use) => contains(writes[0].node, use));
      if (startsOwn && !writes.some(isExport) && !oftenExported.test(name)) continue;
      const isSimple = (use: Occurrence): boolean =>
        use.role === 'read'
          ? use.node.kind === 'param' && isPlainRead(use.node) && !mayBeSplit(use)
          : this.isPlainExport(use);
      if (!uses.every(isSimple) || (writes.length > 0 && /^(LANG|LC_|TZ)/.test(name))) return null;
      names.add(name);
    }
    return names;
  }

  private isPlainExport({ node, value, escapes, ancestors }: Occurrence): boolean {
    if (node.kind === 'assignment')
      return escapes === true && this.isExternal(ancestors[ancestors.length - 1]);
    const isLone =
      node.kind === 'simple' &&
      node.words.length === 2 &&
      node.redirects.length + node.assignments.length === 0;
    return (
      isLone &&
      constantText(node.words[0]) === 'export' &&
      value?.kind === 'word' &&
      canBeString(value) &&
      this.standsAlone(node, value)
    );
  }

  isExternal(node: Node): boolean {
    const name = node.kind === 'simple' ? invocationOf(node)?.name : undefined;
    return (
      name !== undefined &&
      !this.subject.library.builtins.has(name) &&
      this.subject.symbols.named(name, 'command').every(({ role }) => role === 'read')
    );
  }

  private canBeProc(node: FunctionDef): boolean {
    const { subject } = this;
    const name = subject.text(node.name);
    if (this.hasTemporaryBindings) return false;
    if (
      this.hiddenCode.length > 0 ||
      subject.parent(node) !== subject.script.tree ||
      node.body.kind !== 'group'
    )
      return false;
    if (
      !/^[A-Za-z_][\w-]*$/.test(name) ||
      roleOf(name) !== Role.None ||
      subject.symbols.command(name) !== node ||
      subject.library.builtins.has(name)
    )
      return false;
    if (
      this.variables.has(name) ||
      subject.library.functions.has(name) ||
      subject.symbols.isMentioned(name) ||
      this.variables.has('FUNCNAME')
    )
      return false;
    if (subject.all('function').some((other) => other !== node && contains(node, other)))
      return false;
    const isUnusual = subject
      .calls('shift', 'set', 'getopts', 'unset', ...declarers)
      .some((call) => contains(node, call.node) && call.name !== 'local');
    const isBareLoop = subject
      .all('for', 'select')
      .some((loop) => contains(node, loop) && loop.words === null);
    const uses = [...this.variables.values()].flat().filter(({ owner }) => owner === node);
    const isFine = (use: Occurrence): boolean =>
      this.converts(use.name) ||
      (use.role === 'read' && !this.variables.get(use.name)?.some(isDeclared));
    return (
      !isUnusual &&
      !isBareLoop &&
      uses.every(isFine) &&
      subject
        .calls('local')
        .every((call) => !contains(node, call.node) || uses.some((use) => use.node === call.node))
    );
  }

  /** Undefined if the function's use of its arguments does not fit a signature. */
  private parametersOf(node: FunctionDef): string[] | null | undefined {
    const { subject } = this;
    const params = subject
      .all('param')
      .filter((param) => contains(node, param) && /^([1-9]\d*|[@*#])$/.test(param.name));
    const isAll = (param: Param): boolean =>
      subject.text(subject.ancestors(param)[1]) === '"$@"' &&
      subject.ancestors(param)[2].kind === 'simple';
    if (params.every(isAll)) return null;
    const calls = subject.calls(subject.text(node.name));
    const count = calls.at(0)?.args.length ?? 0;
    const fits = calls.every(({ args }) => args.length === count && args.every(isOneField));
    if (!fits || !params.every(({ name, prefix }) => Number(name) <= count && prefix !== '!'))
      return undefined;
    const names = Array.from({ length: count }, (_, at) => `arg${at + 1}`);
    return names.some((name) => this.variables.has(name)) ? undefined : names;
  }
}

function isDeclared({ role }: Occurrence): boolean {
  return role === 'declare';
}

export function isDecimal(word: Word): boolean {
  return /^(0|-?[1-9]\d{0,14})$/.test(constantText(word) ?? '');
}

/** `$[…]` is never split, so it cannot stand for an unquoted argument. */
function mayBeSplit({ ancestors }: Occurrence): boolean {
  const [holder, parent] = ancestors.slice(-2);
  return parent.kind === 'word' && !/^(assignment|here-doc|case|cond-.*)$/.test(holder.kind);
}

/** `$NAME` or `${NAME:-constant}` */
function isPlainRead({ prefix, subscript, op }: Param): boolean {
  const hasDefault =
    op?.kind === 'test' && op.op === '-' && op.word.parts.every(({ kind }) => kind === 'literal');
  return (
    prefix === '' &&
    subscript === null &&
    (op === null || (hasDefault && !/['\\~]/.test(constantText(op.word) ?? '')))
  );
}

/** Whether the script turns on an option of `set`, anywhere. */
export function hasFlag(subject: Subject, letter: string, name: string): boolean {
  const flag = new RegExp(String.raw`\s-\w*(${letter || '$^'}|o\s+${name})`);
  return subject.calls('set').some(({ node }) => flag.test(subject.text(node)));
}

function findHiddenCode(subject: Subject): Node[] {
  const isPlainAction = (word: Word): boolean =>
    flatParts(word).every(
      (part) => 'text' in part && /^([\w ;./-]|"\$[a-z_]\w*")*$/.test(part.text),
    );
  const isPlainDeclaration = (word: Word): boolean =>
    /^(-[aArxg]+$|[A-Za-z_]\w*(\+?=|$))/.test(subject.text(word));
  const calls = subject
    .calls()
    .filter(
      ({ name, args }) =>
        introspective.test(name) || (name === 'trap' && !args.every(isPlainAction)),
    );
  return [
    ...calls.map(({ node }) => node),
    ...(hasFlag(subject, 'a', 'allexport') ? subject.calls('set').map(({ node }) => node) : []),
    ...subject.all('command-sub').filter(({ source }) => source !== null),
    ...subject
      .all('param')
      .filter(
        ({ name, prefix, subscript, op }) =>
          name === '_' ||
          name === 'PIPESTATUS' ||
          op?.kind === 'transform' ||
          (prefix === '!' && subscript === null),
      ),
    ...subject
      .calls(...declarers, 'let')
      .filter(({ args }) => args.length === 0 || !args.every(isPlainDeclaration))
      .map(({ node }) => node),
  ];
}
