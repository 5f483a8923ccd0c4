import type { Command, Simple } from '../../syntax/commands.ts';
import type { Name, ReturnValue, VarDecl } from '../../syntax/ysh.ts';
import { Char } from '../chars.ts';
import { parseGroup } from '../compound.ts';
import { parseList } from '../lists.ts';
import { acceptRedirect } from '../redirects.ts';
import type { Scanner } from '../scanner.ts';
import { withItem } from '../short-list.ts';
import { plainText } from '../simple.ts';
import { parseArgs, parseTuple } from './expressions.ts';
import { errorAt, inScope, routineKind } from './scope.ts';
import { ended } from './statements.ts';
import { Tokens } from './tokens.ts';

/** Adds what YSH allows after a command's words: typed arguments and a block. */
export function finishSimple(s: Scanner, command: Simple): Command {
  if (command.words.length === 0) return checkAssignments(s, command);
  const name = plainText(command.words[0]);
  if (s.peek() === Char.Equals) return parseAttribute(s, command, name);

  const code = s.peek();
  if (code === Char.LeftParen || code === Char.LeftBracket) {
    if (s.pos === command.end) {
      throw s.unexpected(undefined, 'quote it, or put a space before typed arguments');
    }
    command.typedArgs = parseArgs(new Tokens(s), code === Char.LeftBracket);
    addRedirects(s, command);
  }
  if (s.braces && !s.inCondition && s.plainWord() === '{') {
    // Hay's convention: `Package` holds attributes, and `TASK` holds code.
    const kind = /^[A-Z].*[a-z]/.test(name) ? 'attributes' : 'block';
    command.block = inScope(s, kind, [], () => parseGroup(s, parseList));
    addRedirects(s, command);
  }
  return name === 'return' ? checkReturn(s, command) : command;
}

function addRedirects(s: Scanner, command: Simple): void {
  for (;;) {
    command.end = s.pos;
    const redirect = acceptRedirect(s, s.skipBlanks());
    if (redirect === null) return;
    command.redirects = withItem(command.redirects, redirect);
  }
}

function checkAssignments(s: Scanner, command: Simple): Simple {
  const first = command.assignments.at(0);
  if (first === undefined || (routineKind(s) === null && s.scope?.kind !== 'attributes')) {
    return command;
  }
  const hint = `write var ${first.name} = ..., or setvar`;
  throw errorAt(s, first, 'a shell assignment is not allowed here', hint);
}

/** Hay's `name = value` */
function parseAttribute(s: Scanner, { start, end }: Simple, text: string): VarDecl {
  if (s.scope?.kind !== 'attributes' || text === 'return') {
    throw s.unexpected(undefined, 'assign with var or setvar, or quote the =');
  }
  s.mark('property', start, end);
  const name: Name = { kind: 'name', start, end, name: text };
  const t = new Tokens(s);
  t.expect('=');
  const value = ended(t, parseTuple(t));
  return {
    kind: 'var-decl',
    start,
    end: t.end,
    keyword: null,
    names: [name],
    types: [null],
    value,
  };
}

function checkReturn(s: Scanner, command: Simple): Simple | ReturnValue {
  const { start, end, words, typedArgs } = command;
  const inFunc = routineKind(s) === 'func';
  if (typedArgs === null && !inFunc) return command;
  if (!inFunc)
    throw errorAt(s, command, 'only a func returns a value', 'return a status: return 0');
  const value = typedArgs?.positional.length === 1 ? typedArgs.positional[0] : null;
  if (value === null || value.kind === 'spread' || words.length > 1 || typedArgs?.named.length) {
    throw errorAt(s, command, 'a func returns one value', 'write return (value)');
  }
  s.mark('keyword', start, words[0].end);
  return { kind: 'return-value', start, end, value };
}
