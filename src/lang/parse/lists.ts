import type { AndOr, Command, List, Pipeline } from '../syntax/commands.ts';
import { expandAliases } from './aliases.ts';
import { Char } from './chars.ts';
import { parseCommand } from './commands.ts';
import { readHereDocs } from './here-doc.ts';
import { Role } from './reserved.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';

/** The commands up to the first newline that can end one, and their here-documents. */
export function parseLine(s: Scanner): List {
  const start = s.pos;
  const commands = shortList<Command>();
  for (let separated = true; ; separated = parseItem(s, commands)) {
    let code = s.skipBlanks();
    if (separated && expandAliases(s)) code = s.peek();
    if (code === Char.End) break;
    if (code === Char.Newline) {
      takeNewline(s);
      // The rest of an alias belongs to this line, and so may the rest of the real one.
      if (s.ahead(0) === Char.End || !s.expandsAliases) break;
      for (const command of parseLine(s).commands) commands.push(command);
      break;
    }
    if (!separated) throw s.unexpected();
  }
  if (s.hereDocs.length > 0) readHereDocs(s);
  return listOf(s, commands, start);
}

/** The commands up to a token that cannot start one, such as `done` or `)`. There may be none. */
export function parseList(s: Scanner): List {
  const start = s.pos;
  const commands = shortList<Command>();
  s.enter();
  while (!endsList(s, skipToCommand(s))) {
    if (!parseItem(s, commands) && s.skipBlanks() !== Char.Newline) break;
  }
  s.leave();
  return listOf(s, commands, start);
}

/** A list that bash requires to hold a command. */
export function parseBody(s: Scanner): List {
  const body = parseList(s);
  if (body.commands.length === 0 && !s.braces && s.peek() !== Char.End) {
    throw s.unexpected('a command');
  }
  return body;
}

/** A list inside brackets, where the modes of the command around it do not apply. */
export function parseEnclosed(s: Scanner, parse: (s: Scanner) => List): List {
  const { inCondition, joinsLines } = s;
  s.joinsLines = false;
  s.inCondition = false;
  const body = parse(s);
  s.inCondition = inCondition;
  s.joinsLines = joinsLines;
  return body;
}

function listOf(s: Scanner, commands: Command[], emptyAt: number): List {
  if (commands.length === 0) return { kind: 'list', start: emptyAt, end: emptyAt, commands };
  const { lastSimple: only } = s;
  if (commands.length === 1 && commands[0] === only)
    return { kind: 'list', start: only.start, end: only.end, commands };
  const { start } = commands[0];
  return { kind: 'list', start, end: commands[commands.length - 1].end, commands };
}

function endsList(s: Scanner, code: Char): boolean {
  if (code === Char.End || code === Char.RightParen || code === s.closer) return true;
  return code === Char.Semicolon ? endsCaseArm(s) : s.role() === Role.Closer;
}

function endsCaseArm(s: Scanner): boolean {
  const next = s.following();
  return next === Char.Semicolon || next === Char.Ampersand;
}

/** Adds one command, and says whether a `;` or `&` followed it. */
function parseItem(s: Scanner, commands: Command[]): boolean {
  const command = parseAndOr(s);
  const code = s.skipBlanks();
  const separated = code === Char.Ampersand || (code === Char.Semicolon && !endsCaseArm(s));
  if (separated) s.take(1, 'operator');
  commands.push(
    code === Char.Ampersand
      ? { kind: 'background', start: command.start, end: s.pos, command }
      : command,
  );
  return separated;
}

export function takeNewline(s: Scanner): void {
  s.pos++;
  if (s.hereDocs.length > 0) readHereDocs(s);
}

/** Passes blanks, comments and newlines, and returns the byte that follows. */
export function skipLines(s: Scanner): Char {
  let code: Char;
  while ((code = s.skipBlanks()) === Char.Newline) takeNewline(s);
  return code;
}

/** Passes on to where a command could start, and expands any aliases there. */
export function skipToCommand(s: Scanner): Char {
  let code = skipLines(s);
  while (s.expandsAliases && expandAliases(s)) code = skipLines(s);
  return code;
}

/** Consumes `&&` or `||` if it is next. */
export function acceptLogical(s: Scanner, code: Char): boolean {
  if (s.skipBlanks() !== code) return false;
  const start = s.pos++;
  if (!s.accept(code)) {
    s.moveTo(start);
    return false;
  }
  s.mark('operator', start);
  return true;
}

function acceptAndOr(s: Scanner): '&&' | '||' | null {
  const code = s.skipBlanks();
  if (code === Char.Ampersand) return acceptLogical(s, code) ? '&&' : null;
  return code === Char.Bar && acceptLogical(s, code) ? '||' : null;
}

function parseAndOr(s: Scanner): Command {
  if (s.role() === Role.Ysh && seesEllipsis(s)) return parseJoinedLines(s);
  const first = parsePipeline(s);
  let operator = acceptAndOr(s);
  if (operator === null) return first;
  const { start, end } = first;
  const chain: AndOr = {
    kind: 'and-or',
    start,
    end,
    commands: shortList(),
    operators: shortList(),
  };
  chain.commands.push(first);
  for (; operator !== null; operator = acceptAndOr(s)) {
    skipToCommand(s);
    const command = parsePipeline(s);
    chain.operators.push(operator);
    chain.commands.push(command);
    chain.end = command.end;
  }
  return chain;
}

function seesEllipsis(s: Scanner): boolean {
  if (!s.ysh || s.joinsLines || s.plainWord() !== '...') return false;
  return !s.session.isFunction('...') && s.match(/\.\.\.[ \t]*\(/y) === null;
}

/** YSH's `...`, after which a newline is a blank. */
function parseJoinedLines(s: Scanner): Command {
  s.takePlain('keyword');
  s.joinsLines = true;
  s.skipBlanks();
  const command = parseAndOr(s);
  s.joinsLines = false;
  return command;
}

function parsePipeline(s: Scanner): Command {
  if (s.role() === Role.Prefix) return parsePrefixed(s);
  const first = parseCommand(s);
  if (!seesPipe(s)) return first;
  const pipeline = emptyPipeline(first.start);
  addStages(s, pipeline, first);
  return pipeline;
}

function emptyPipeline(start: number): Pipeline {
  return {
    kind: 'pipeline',
    start,
    end: start,
    stages: shortList(),
    withStderr: shortList(),
    negated: false,
    time: null,
  };
}

/** A pipeline that starts with `!` or `time`, and may have no stages. */
function parsePrefixed(s: Scanner): Pipeline {
  const pipeline = emptyPipeline(s.pos);
  const accept = (keyword: string): boolean => {
    if (!s.acceptKeyword(keyword)) return false;
    pipeline.end = s.pos;
    s.skipBlanks();
    return true;
  };
  for (; ; expandAliases(s)) {
    if (accept('!')) pipeline.negated = !pipeline.negated;
    else if (s.options.posix && s.match(/time[ \t]+-/y) !== null) break;
    else if (accept('time')) {
      pipeline.time = accept('-p') ? 'posix' : (pipeline.time ?? 'default');
      if (accept('--')) pipeline.time = 'posix';
    } else break;
  }
  const code = s.peek();
  const isEmpty = code === Char.End || code === Char.Newline || code === Char.Semicolon;
  if (!isEmpty) addStages(s, pipeline, parseCommand(s));
  return pipeline;
}

function seesPipe(s: Scanner): boolean {
  if (s.skipBlanks() !== Char.Bar) return false;
  const start = s.pos++;
  const isPipe = s.peekJoined() !== Char.Bar;
  s.moveTo(start);
  return isPipe;
}

function addStages(s: Scanner, pipeline: Pipeline, first: Command): void {
  for (let stage = first; ; stage = parseCommand(s)) {
    pipeline.stages.push(stage);
    pipeline.end = stage.end;
    if (!seesPipe(s)) return;
    const start = s.pos++;
    pipeline.withStderr.push(s.accept(Char.Ampersand));
    s.mark('operator', start);
    skipToCommand(s);
  }
}
