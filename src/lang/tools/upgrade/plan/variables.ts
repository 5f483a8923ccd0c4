/** Which variables can be declared with `var`, and which of those can hold an Int. */

import { constantText } from '../../analysis/invocation.ts';
import type { Occurrence } from '../../analysis/symbols.ts';
import type { Subject } from '../../lint/rule.ts';
import type { Simple } from '../../../syntax/commands.ts';
import type { Node } from '../../../syntax/walk.ts';
import type { Word } from '../../../syntax/words.ts';
import { contains } from '../../../text/edits.ts';
import { canBeString } from '../fields.ts';
import { hasFlag } from './obstacles.ts';

function oneOf(names: string): RegExp {
  return new RegExp(`^(${names.split(/\s+/).join('|')})$`);
}

const reservedInYsh = oneOf(
  'and or not if else in is for true false null func proc io vm get split _.*',
);

/** The variables that the shell itself sets or obeys. */
export const shellVariables = oneOf(String.raw`ARGV BASH.* COMP.* DIRSTACK ENV EPOCH\w+ E?UID
  FUNCNAME GLOBIGNORE GROUPS HOSTNAME HOSTTYPE IFS LINENO MACHTYPE MAPFILE OLDPWD OPT(ARG|IND|ERR)
  OSTYPE PIPESTATUS PPID PS\d PWD S?RANDOM REPLY SECONDS SHELLOPTS SHLVL TIMEFORMAT`);

export const oftenExported = oneOf(
  String.raw`CDPATH EDITOR HOME LANG LC_\w+ LD_\w+ PAGER PATH TERM TMPDIR TZ USER`,
);

export function isDeclared({ role }: Occurrence): boolean {
  return role === 'declare';
}

export function isDecimal(word: Word): boolean {
  return /^(0|-?[1-9]\d{0,14})$/.test(constantText(word) ?? '');
}

function isNumeric({ role, value, node }: Occurrence): boolean {
  if (role === 'read') {
    const isBare = node.kind === 'param' && node.op === null && node.prefix === '';
    return isBare || node.kind === 'arith';
  }
  if (value?.kind !== 'word') return false;
  return isDecimal(value) || (value.parts.length === 1 && value.parts[0].kind === 'arith-sub');
}

/** A function without its own copy of a local might be seeing a caller's. */
function isDynamic(uses: readonly Occurrence[]): boolean {
  const localIn = new Set(uses.filter(isDeclared).map(({ owner }) => owner));
  return localIn.size > 0 && uses.some(({ owner }) => owner !== null && !localIn.has(owner));
}

export class Variables {
  readonly uses = new Map<string, readonly Occurrence[]>();

  constructor(
    private readonly subject: Subject,
    private readonly hasHiddenCode: boolean,
  ) {
    const { symbols } = subject;
    for (const { name, space } of symbols.occurrences) {
      if (space === 'variable') this.uses.set(name, symbols.named(name, space));
    }
  }

  /** Whether the variable's assignments become `var`, `setvar` and `setglobal`. */
  converts(name: string): boolean {
    const uses = this.uses.get(name) ?? [];
    const isTaken =
      [reservedInYsh, shellVariables, oftenExported].some((names) => names.test(name)) ||
      this.subject.symbols.named(name, 'command').some(isDeclared);
    if (this.hasHiddenCode || isTaken || isDynamic(uses)) return false;
    return uses.some(({ role }) => role !== 'read') && uses.every((use) => this.isPlain(use, uses));
  }

  /** Whether the variable always holds a decimal integer. */
  isNumber(name: string): boolean {
    const uses = this.uses.get(name) ?? [];
    const first = uses.at(0);
    const startsSet =
      first?.value?.kind === 'word' && isDecimal(first.value) && this.isUnconditional(first);
    return startsSet && uses.every(isNumeric) && this.converts(name);
  }

  /** Whether it is in a statement of its function's body, or of the script, and no deeper. */
  isUnconditional({ ancestors, owner }: Occurrence): boolean {
    const outermost = owner?.body.kind === 'group' ? owner.body.body : this.subject.script.tree;
    const [parent, grandparent] = ancestors.toReversed();
    return parent === outermost || (grandparent === outermost && parent.kind === 'simple');
  }

  /** YSH's assignments end their line, and have no status of their own. */
  standsAlone(statement: Node, value: Node | undefined): boolean {
    const { subject } = this;
    const [list, holder] = subject.ancestors(statement);
    if (list.kind !== 'list') return false;
    if (holder !== undefined && 'condition' in holder && holder.condition === list) return false;
    const runsCommand = value !== undefined && /\$\((?!\()|`/.test(subject.text(value));
    if (!runsCommand) return true;
    const next = list.commands.find(({ start }) => start > statement.start);
    const mayUseStatus = next === undefined || /\$\?|^(return|exit)$/.test(subject.text(next));
    return !mayUseStatus && !hasFlag(subject, 'e', 'errexit');
  }

  private isPlain(use: Occurrence, all: readonly Occurrence[]): boolean {
    const { node, role, value, ancestors } = use;
    if (use.isArray) return false;
    // YSH would run a last stage that assigns in the shell itself.
    if (role !== 'read' && ancestors.some(({ kind }) => kind === 'pipeline')) return false;
    if (node.kind === 'arith') return role === 'read';
    if (node.kind === 'param') {
      return role === 'read' && node.subscript === null && node.prefix !== '!';
    }
    if (node.kind === 'for') {
      const owners = new Set([use, ...all.filter(isDeclared)].map(({ owner }) => owner));
      return all.every(({ owner }) => owners.has(owner));
    }
    if (value !== undefined && (value.kind !== 'word' || !canBeString(value))) return false;
    const statement = node.kind === 'assignment' ? ancestors[ancestors.length - 1] : node;
    if (statement.kind !== 'simple' || statement.redirects.length > 0) return false;
    if (!this.standsAlone(statement, value)) return false;
    if (node.kind !== 'assignment') return this.isPlainLocal(statement, use, all);
    return !node.append && statement.assignments.length + statement.words.length === 1;
  }

  /** `local` with no flags, before any other use in its function. */
  private isPlainLocal(statement: Simple, use: Occurrence, all: readonly Occurrence[]): boolean {
    const [command, ...operands] = statement.words;
    return (
      constantText(command) === 'local' &&
      operands.every((word) => /^\w+(=|$)/.test(this.subject.text(word))) &&
      use.owner !== null &&
      all.find(({ owner }) => owner === use.owner) === use &&
      this.isUnconditional(use) &&
      !all.some((other) => other !== use && contains(statement, other))
    );
  }
}
