/**
 * The checking mode, OILS_CHECK_SUBSHELLS=1. It describes the whole shell before and after each
 * subshell, and ends the process if the two differ, or if some field has no rule.
 */

import { ungated } from '../os/sys.ts';
import { Attr, Cell } from '../state/cell.ts';
import { CommandSlot } from '../state/commands.ts';
import { Module } from '../state/scope.ts';
import { type Fields, Rule, rulesOf } from '../state/subshell-rules.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { Obj } from '../value/entities.ts';
import { ShellArray } from '../value/shell-array.ts';
import { Dict } from '../value/value.ts';
import { firstPrivate } from './descriptors.ts';
import type { ShellProcess } from './shell-process.ts';

/** Each fact has a path, such as `vars.main.PATH.flags`, and is compared by identity. */
type Facts = Map<string, unknown>;

const bugStatus = 70;

function stop(problem: string): never {
  ungated.write(2, `oils-for-unix: internal error: ${problem}\n`, 0);
  return ungated.exit(bugStatus);
}

function describeCell(facts: Facts, path: string, cell: Cell): void {
  // Compiling a command makes empty cells, and arithmetic keeps a string as its number.
  if (!cell.exists) return;
  const { value, flags, depth, hidden } = cell;
  describe(
    facts,
    path,
    typeof value === 'number' && (flags & Attr.Typed) === 0 ? `${value}` : value,
  );
  facts.set(`${path}.flags`, flags);
  facts.set(`${path}.depth`, depth);
  if (hidden !== null) describeCell(facts, `${path}.hidden`, hidden);
}

function describeSlot(facts: Facts, path: string, slot: CommandSlot): void {
  if (slot.func !== null) facts.set(`${path}.body`, slot.func.body);
  if (slot.func !== null) facts.set(`${path}.flags`, slot.func.flags);
  if (slot.path !== null) facts.set(`${path}.path`, `${slot.path} ${slot.hits}`);
}

/** `within` holds the enclosing collections, since a List or Dict may contain itself. */
function describe(facts: Facts, path: string, value: unknown, within: unknown[] = []): void {
  if (within.includes(value)) facts.set(path, value);
  else if (value instanceof Cell) describeCell(facts, path, value);
  else if (value instanceof CommandSlot) describeSlot(facts, path, value);
  else if (value instanceof Module) describe(facts, path, value.cells);
  else if (value instanceof ShellArray)
    facts.set(path, `${value.indices()} ${value.values().join('\0')}`);
  else if (value instanceof AssocArray)
    facts.set(path, [...value.keys(), ...value.values()].join('\0'));
  else if (value instanceof Obj) describe(facts, path, value.props, [...within, value]);
  else if (value instanceof Dict) describe(facts, path, new Map(value), [...within, value]);
  else if (value instanceof Map || value instanceof Set || Array.isArray(value)) {
    const enclosing = [...within, value];
    for (const [key, item] of value.entries()) {
      describe(facts, `${path}.${String(key)}`, item, enclosing);
    }
  } else facts.set(path, value);
}

function describePart(facts: Facts, path: string, part: object): void {
  const rules = rulesOf(part);
  for (const [name, value] of Object.entries(part as Fields)) {
    if (!(name in rules) && typeof value !== 'function')
      stop(`${path}${name} has no subshell rule`);
    if (rules[name] === Rule.Part) describePart(facts, `${path}${name}.`, value as object);
    else if (rules[name] !== Rule.Derived) describe(facts, path + name, value);
  }
}

function describeShell(shell: ShellProcess): Facts {
  const facts: Facts = new Map();
  describePart(facts, '', shell);
  for (const [name, on] of Object.entries(shell.options)) facts.set(`options.${name}`, on);
  facts.set('fds.mark', shell.fds.mark);
  const mask = ungated.umask(0);
  ungated.umask(mask);
  facts.set('umask', mask);
  const identify = (stat: ReturnType<typeof ungated.stat>): string =>
    typeof stat === 'number' ? '' : `${stat.device} ${stat.inode}`;
  facts.set('directory', identify(ungated.stat('/proc/self/cwd')));
  for (let fd = 0; fd < firstPrivate; fd++) {
    facts.set(`descriptor ${fd}`, shell.fds.isOpen(fd) && identify(ungated.fstat(fd)));
  }
  return facts;
}

/** Gives the function to call once the subshell has been left. */
export function beginCheck(shell: ShellProcess): () => void {
  const before = describeShell(shell);
  const pid = ungated.getpid();
  return () => {
    // An outer subshell has forked meanwhile, and so has made its own changes real.
    if (ungated.getpid() !== pid) return;
    const after = describeShell(shell);
    for (const path of new Set([...before.keys(), ...after.keys()])) {
      if (!Object.is(before.get(path), after.get(path))) stop(`a subshell changed ${path}`);
    }
  };
}
