import { asAssignment } from '../syntax/assignment.ts';
import type { Command, Simple } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import { expandAliases } from './aliases.ts';
import { Char, Class } from './chars.ts';
import { acceptEmptyParens, parseFunctionBody } from './commands.ts';
import { WordMode } from './modes.ts';
import { acceptRedirect } from './redirects.ts';
import { restrict } from './restrictions.ts';
import type { Scanner } from './scanner.ts';
import { noItems, shortList, withItem } from './short-list.ts';
import { readShellWord, readWord } from './words.ts';

export const declarationBuiltins = ['local', 'declare', 'typeset', 'export', 'readonly'];

/** The builtins whose arguments may hold `name=(…)`. */
const argumentModes = new Map<string, WordMode>([
  ...declarationBuiltins.map((name) => [name, WordMode.Declaration] as const),
  ['eval', WordMode.ArrayAsText],
  ['let', WordMode.ArrayAsText],
  ['alias', WordMode.ArrayAsText],
]);

/** A simple command, or a function definition, which starts like one. */
export function parseSimple(s: Scanner): Command {
  const start = s.pos;
  const command: Simple = {
    kind: 'simple',
    start,
    end: start,
    assignments: noItems,
    words: shortList(),
    redirects: noItems,
    typedArgs: null,
    block: null,
  };
  const { words } = command;
  for (let code = s.peek(); ; command.end = s.pos, code = s.skipBlanks()) {
    const redirect = acceptRedirect(s, code);
    if (redirect !== null) command.redirects = withItem(command.redirects, redirect);
    else if (s.endsWord(code)) break;
    else if (words.length > 0) {
      if (startsYshSuffix(s, code, command)) break;
      words.push(readArgument(s, words));
    } else if (s.pos > start && expandAliases(s)) continue;
    else if (s.braces && endsPrefix(s)) break;
    else readPrefix(s, command);
  }
  if (command.end === start) throw s.unexpected();

  const opensParen = s.peek() === Char.LeftParen;
  const isLoneWord = words.length === 1 && words[0].start === start && words[0].end === command.end;
  if (opensParen && isLoneWord && acceptEmptyParens(s))
    return parseFunctionBody(s, start, words[0]);
  if (command.redirects.length > 0 && s.options.no_parse_ignored && isControlFlow(words))
    restrict(s, 'no_parse_ignored', start);
  s.lastSimple = command;
  const mayBeYsh = opensParen ? s.ysh : s.scope !== null || !s.endsWord(s.peek());
  return mayBeYsh ? s.session.yshGrammar.finishSimple(s, command) : command;
}

/** With braces, a command that has no name ends as in `if x=$(f) { y=1 }`. */
function endsPrefix(s: Scanner): boolean {
  return s.plainWord() === '}' || (s.inCondition && s.plainWord() === '{');
}

/** An assignment, or else the command's name. */
function readPrefix(s: Scanner, command: Simple): void {
  const isEquals = s.peek() === Char.Equals;
  const isName = s.plainWord() !== '' && (s.plainClasses & Class.Assigning) === 0;
  const word = readWord(s, WordMode.Assignment);
  if (isEquals) restrict(s, 'strict_parse_equals', word.start);
  const assignment = isName ? null : asAssignment(word);
  if (assignment === null) {
    s.mark('command', word.start);
    command.words.push(word);
  } else {
    s.mark('variable', word.start, word.start + assignment.name.length);
    command.assignments = withItem(command.assignments, assignment);
  }
}

function readArgument(s: Scanner, words: Word[]): Word {
  if (s.plainWord() !== '' || (s.plainClasses & Class.Assigning) === 0) return readWord(s);
  let index = 0;
  while (index < words.length - 1 && isWrapper(plainText(words[index]))) index++;
  const mode = argumentModes.get(plainText(words[index]));
  return mode === undefined ? readWord(s) : readShellWord(s, mode);
}

function isWrapper(name: string): boolean {
  return name === 'command' || name === 'builtin';
}

function isControlFlow(words: Word[]): boolean {
  const name = words.length > 0 ? plainText(words[0]) : '';
  return name === 'return' || name === 'break' || name === 'continue' || name === 'exit';
}

/** The word's text if it is unquoted and constant, and otherwise ''. */
export function plainText({ parts }: Word): string {
  return parts.length === 1 && parts[0].kind === 'literal' ? parts[0].text : '';
}

/** Whether the words end here, at a brace, a lazy argument list or Hay's `=`. */
function startsYshSuffix(s: Scanner, code: Char, { words, start }: Simple): boolean {
  switch (code) {
    case Char.LeftBrace:
    case Char.RightBrace:
      return s.braces && s.plainWord().length === 1;
    case Char.LeftBracket:
      return s.options.parse_bracket;
    case Char.Equals:
      if (words.length > 1 || words[0].start > start || !s.options.parse_equals) return false;
      return s.plainWord() === '=' && /^[A-Za-z_]\w*$/.test(plainText(words[0]));
    default:
      return false;
  }
}
