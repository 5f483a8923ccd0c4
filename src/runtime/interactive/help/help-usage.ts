/** The part of a help card that comes from a declaration, and so cannot fall out of date. */

import { listOptions, type OptionInfo } from '../../../lang/options.ts';
import defer * as library from '../../ysh/functions/library.ts';
import defer * as natives from '../../ysh/functions/native.ts';
import { synopsis, type Builtin } from '../../builtins/builtin.ts';
import { coreBuiltins, yshBuiltins } from '../../session/builtins.ts';

/** A synopsis and then indented details; nothing for a topic that has no declaration. */
export function usageOf(topic: string): string[] {
  const command = (coreBuiltins.get(topic) ?? yshBuiltins.get(topic))?.();
  const option = listOptions().find(({ name }) => name === topic);
  return [
    ...(command ? commandUsage(topic, command) : []),
    ...(option ? optionUsage(option) : []),
    ...functionUsage(topic),
  ];
}

export function commandUsage(name: string, command: Builtin): string[] {
  const rows = Object.values(command.flags).map(({ spellings, argument, summary }) => ({
    spelling: `${spellings.join(', ')}${argument === null ? '' : ` ${argument}`}`,
    summary,
  }));
  const width = Math.max(...rows.map(({ spelling }) => spelling.length));
  return [
    synopsis(name, command),
    ...rows.map((row) => `  ${row.spelling.padEnd(width)}  ${row.summary}`),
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
