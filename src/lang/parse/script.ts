import { inverseNames, optionGroup, type OptionName, type Options } from '../options.ts';
import type { Command, List } from '../syntax/commands.ts';
import type { Source, Span } from '../text/source.ts';
import { AliasTable } from './alias-table.ts';
import type { Dialect, ParseContext } from './context.ts';
import { ParseError } from './error.ts';
import { type Mark, Notes } from './marks.ts';
import { Parser } from './parser.ts';
import { isReservedWord } from './reserved.ts';
import { plainText } from './simple.ts';

/** A whole file, as the tools see it. */
export interface Script {
  source: Source;
  dialect: Dialect;
  /** The options in force at the end. */
  options: Options;
  /** The lines that parse. */
  tree: List;
  errors: ParseError[];
  warnings: { span: Span; message: string }[];
  comments: Span[];
  marks: Mark[];
}

/**
 * Parses a file without running it. It follows each `shopt` at the top level, as the shell would,
 * and carries on after errors.
 */
export function parseScript(source: Source, context: ParseContext): Script {
  const { dialect } = context;
  // The line editor comes here at each key, and there are hundreds of options to copy.
  const options = source.text.includes('shopt') ? { ...context.options } : context.options;
  const isFunction = (name: string): boolean => context.isFunction(name);
  const parser = new Parser(source, { options, dialect, aliases: new AliasTable(), isFunction });
  parser.notes = new Notes();
  const notes = parser.notes;
  const tree: List = { kind: 'list', start: 0, end: source.text.length, commands: [] };
  const errors: Script['errors'] = [];
  const warnings: Script['warnings'] = [];
  parser.onWarning = ({ span }, { message }) => warnings.push({ span, message });
  while (parser.offset < source.text.length) {
    try {
      for (const command of parser.next()?.command.commands ?? []) {
        tree.commands.push(command);
        followShopt(command, options);
      }
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      // An error leaves the rest of its construct behind, down to the `fi` or `}`.
      const { span } = error.site;
      if (errors.length > 0 && isReservedWord(source.slice(span))) {
        notes.marks.push({ kind: 'keyword', ...span });
      } else errors.push(error);
    }
  }
  const { marks } = notes;
  return { source, dialect, options, tree, errors, warnings, comments: notes.comments(), marks };
}

function followShopt(command: Command, options: Options): void {
  if (command.kind === 'and-or') return followShopt(command.commands[0], options);
  if (command.kind !== 'simple' || command.block !== null) return;
  if (command.words.length === 0 || plainText(command.words[0]) !== 'shopt') return;
  const [, flag = '', ...operands] = command.words.map(plainText);
  if (!/^(-q?[su]q?|--set|--unset)$/.test(flag)) return;
  const isOn = !/^-+q?u/.test(flag);
  for (const operand of operands) {
    const inverse = inverseNames.get(operand);
    if (inverse !== undefined) options[inverse] = !isOn;
    else if (Object.hasOwn(options, operand)) options[operand as OptionName] = isOn;
    else for (const member of optionGroup(operand)) options[member] = isOn;
  }
}
