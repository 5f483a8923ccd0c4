/** The part of a help card that comes from a declaration, and so cannot fall out of date. */

import { listOptions, type OptionInfo } from '../../../lang/options.ts';
import { commandUsage } from '../../interpreter/builtin-usage.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Offered } from '../../state/commands.ts';
import defer * as library from '../../ysh/functions/library.ts';
import defer * as natives from '../../ysh/functions/native.ts';

/** A synopsis and then indented details; nothing for a topic that has no declaration. */
export function usageOf(shell: Shell, topic: string): string[] {
  const entry = shell.services.builtins.get(topic);
  const command = entry?.offered === Offered.Privately ? undefined : entry?.load();
  const option = listOptions().find(({ name }) => name === topic);
  return [
    ...(command ? commandUsage(topic, command) : []),
    ...(option ? optionUsage(option) : []),
    ...functionUsage(topic),
  ];
}

function optionUsage({ name, family, letter, initially, groups, summary }: OptionInfo): string[] {
  const notes = [
    ...(letter ? [`also -${letter}`] : []),
    ...(initially ? ['on by default'] : []),
    ...groups,
  ];
  const spelling = `${family === 'set' ? 'set -o' : 'shopt -s'} ${name}`;
  return [notes.length > 0 ? `${spelling}  (${notes.join(', ')})` : spelling, `  ${summary}`];
}

/** A function's topic is `len()`, and a method's `List/append`. */
function functionUsage(topic: string): string[] {
  const [type, name] = topic.endsWith('()') ? ['', topic.slice(0, -2)] : topic.split('/');
  if (name === undefined) return [];
  const tables =
    type === ''
      ? { '': library.functionTable() }
      : {
          [`${type}.`]: library.methodTables()[type],
          [`${type}->`]: library.mutatorTables()[type],
        };
  return Object.entries(tables).flatMap(([prefix, table]) => {
    if (table === undefined || !Object.hasOwn(table, name)) return [];
    const { params, summary } = table[name];
    return [new natives.Parameters(prefix + name, params, type !== '').signature, `  ${summary}`];
  });
}
