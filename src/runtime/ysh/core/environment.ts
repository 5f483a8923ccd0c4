/** ENV and ARGV. */

import { OrderedDict } from '../../../lang/data/dict.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, type Cell } from '../../state/cell.ts';
import { stringify } from '../../value/convert.ts';
import { Obj } from '../../value/entities.ts';
import { getEntry } from '../../value/subscript.ts';
import { Dict, dictOf, Entity, type Value } from '../../value/value.ts';
import { BuiltinFunc, native, str } from '../functions/native.ts';
import { obj } from '../functions/values.ts';
import { yshOf } from './interpreter.ts';

function variablesIn({ value }: Cell): Dict | null {
  return value instanceof Obj ? value.props : value instanceof Dict ? value : null;
}

function variablesOf(shell: Shell): Dict | null {
  return variablesIn(shell.vars.main.fixed('ENV'));
}

/** `NAME=value command` hides ENV behind a copy, and this change outlasts that. Null removes the name. */
export function changeEnv(shell: Shell, name: string, text: string | null): void {
  for (let cell: Cell | null = shell.vars.main.fixed('ENV'); cell !== null; cell = cell.hidden) {
    if (text === null) variablesIn(cell)?.delete(name);
    else variablesIn(cell)?.set(name, text);
  }
}

function entryOf(text: string): [string, string] {
  const equals = text.indexOf('=', 1);
  return equals < 0 ? [text, ''] : [text.slice(0, equals), text.slice(equals + 1)];
}

const indexing = native('give a variable by name', [obj('self'), str('name')], (env, name) =>
  getEntry(env.props, name),
);

/** Makes ENV from these `NAME=value` entries, unless it is already there. */
export function defineEnv(shell: Shell, entries: () => readonly string[]): void {
  if (variablesOf(shell) !== null) return;
  const ysh = yshOf(shell);
  const methods = new Obj(
    dictOf([
      ['__index__', new BuiltinFunc('ENV[ ]', { ...indexing, changes: 'nothing' }, ysh, true)],
    ]),
    null,
  );
  const cell = shell.vars.main.fixed('ENV');
  cell.flags &= ~Attr.Export;
  ysh.store(cell, new Obj(OrderedDict.unshaped<Value>(entries().map(entryOf)), methods));
}

export function defineArgv(shell: Shell): void {
  const cell = shell.vars.main.fixed('ARGV');
  if (cell.value === undefined) yshOf(shell).store(cell, [...shell.params.list()]);
}

/** Null and containers stand for no variable at all. */
function textOf(value: Value | undefined): string | undefined {
  const isContainer = Array.isArray(value) || value instanceof Dict || value instanceof Entity;
  return value === undefined || value === null || isContainer ? undefined : stringify(value);
}

export function childEnvironment(shell: Shell, exported: readonly string[]): readonly string[] {
  const own = variablesOf(shell);
  if (own === null) return exported;
  const entries = shell.options.no_exported
    ? []
    : exported.filter((entry) => !own.has(entryOf(entry)[0]));
  for (const [name, value] of own) {
    const text = textOf(value);
    if (text !== undefined && name !== '_') entries.push(`${name}=${text}`);
  }
  return entries;
}

export function setDefaultPrompt(shell: Shell, prompt: string): void {
  const ysh = yshOf(shell);
  ysh.firstPrompt = prompt;
  ysh.defaults.set('PS1', prompt);
}

function defaultFor(shell: Shell, name: string): Value | undefined {
  if (shell.dialect !== 'ysh') return undefined;
  const { defaults, firstPrompt } = yshOf(shell);
  // A start-up file may set the variable PS1, as in OSH, and that is no default.
  const isOverridden = name === 'PS1' && (shell.vars.get(name) ?? firstPrompt) !== firstPrompt;
  return isOverridden ? undefined : defaults.get(name);
}

export function setting(shell: Shell, name: string): string | undefined {
  return textOf(variablesOf(shell)?.get(name) ?? defaultFor(shell, name)) ?? shell.vars.get(name);
}

/** Programs expect to find the directory that they start in. */
export function followDirectory(shell: Shell): void {
  if (variablesOf(shell)?.has('PWD') !== true) return;
  shell.separate();
  changeEnv(shell, 'PWD', shell.directory.current);
}

/** Gives the innermost level a copy of ENV that has this variable. False if there is no ENV. */
export function bindInEnv(shell: Shell, name: string, value: string): boolean {
  const { vars } = shell;
  const outer = vars.main.fixed('ENV').value;
  if (!(outer instanceof Obj)) return false;
  const cell = vars.bind(vars.main.fixed('ENV'), vars.depth);
  cell.value = new Obj(dictOf(outer.props).set(name, value), outer.prototype);
  cell.flags = Attr.Typed;
  return true;
}
