import { type OptionName, optionGroup } from '../../options.ts';
import { type Dialect, staticContext } from '../../parse/context.ts';
import { parseScript, type Script } from '../../parse/script.ts';
import { Source } from '../../text/source.ts';
import type { Library } from '../analysis/library.ts';
import { Program } from '../analysis/program.ts';
import { format } from '../format/format.ts';
import { meaningOf } from '../format/meaning.ts';
import { Subject } from '../lint/rule.ts';
import { isExtglob } from './fields.ts';
import { type Leftover, leftovers } from './leftovers.ts';
import { hasFlag } from './plan/obstacles.ts';
import { makePlan, type Plan } from './plan/plan.ts';
import { Rewrite } from './rewrite.ts';
import { visit } from './visit.ts';

export class UpgradeError extends Error {}

/** The syntax that the translation itself uses. */
const needed = new Set(['parse_brace', 'parse_paren', 'parse_ysh_expr_sub', 'parse_ysh_string']);

/**
 * A shell script as YSH that behaves the same. What cannot be translated safely stays as it is,
 * and the head of the file turns off the options that would get in its way.
 */
export function upgrade(script: Script, library: Library): string {
  const parse = (text: string, dialect: Dialect): Script =>
    parseScript(new Source(script.source.name, text), staticContext(dialect));
  const { options, source } = script;
  const hasYshOptions = options.parse_at || options.parse_brace || options.parse_paren;
  if (hasYshOptions || meaningOf(parse(source.text, 'bash')) !== meaningOf(script)) {
    throw new UpgradeError(
      "already uses YSH's syntax; run it with ysh, and mend what that refuses",
    );
  }
  // Formatting first leaves one layout to deal with, and no backquotes.
  const flags = /^#!.*sh (-[eu]+)\n/.exec(script.source.text)?.[1];
  const code = format(script).replace(/^#!.*\n/, flags === undefined ? '' : `set ${flags}\n`);
  const subject = new Subject(new Program(parse(code, 'bash'), '/', () => null), 'bash', library);
  const plan = makePlan(subject);

  let rewrite = translate(subject, plan, true);
  if (!rewrite.left.has('splitting') && plan.hiddenCode.length === 0)
    rewrite = translate(subject, plan, false);
  const body = rewrite.result();

  // What only the parser would refuse is found by asking it.
  for (const refused: string[] = []; ;) {
    const result = parse(head(rewrite, refused) + body, 'ysh');
    const error = result.errors.at(0);
    if (error === undefined) return format(result);
    const option = /\((\w+)(?:, [\w-]+)?\)$/.exec(error.message)?.[1];
    if (option === undefined || refused.includes(option)) {
      const line = result.source.slice(result.source.lineSpan(error.site.span.start)).trim();
      throw new UpgradeError(`cannot translate '${line}': ${error.message}`);
    }
    refused.push(option);
  }
}

function translate(subject: Subject, plan: Plan, splitsWords: boolean): Rewrite {
  const rewrite = new Rewrite(subject, plan, splitsWords);
  for (const leftover of generalLeftovers(subject, plan)) rewrite.left.add(leftover);
  for (const node of plan.hiddenCode) rewrite.leave('hiddenCode', node);
  visit(rewrite, subject.script.tree);
  return rewrite;
}

/** The options that YSH starts with, and that the script does not ask for before all else. */
function generalLeftovers(subject: Subject, plan: Plan): Leftover[] {
  const first = subject.script.tree.commands.at(0);
  const startsWith = (letter: string, name: string): boolean =>
    subject.calls('set').at(0)?.node === first && hasFlag(subject, letter, name);
  const pipelines = subject.all('pipeline').filter(({ stages }) => stages.length > 1);
  const hasVariables = subject.symbols.occurrences.some(({ space }) => space === 'variable');
  const applies: Partial<Record<Leftover, boolean>> = {
    failures: !startsWith('e', 'errexit'),
    substitutions: subject.all('command-sub', 'process-sub').length > 0,
    conditions:
      subject.all('if', 'while', 'and-or', 'pipeline', 'command-sub', 'process-sub').length > 0,
    unset: !startsWith('u', 'nounset') && (subject.all('param').length > 0 || hasVariables),
    pipelines: pipelines.length > 0 && !startsWith('', 'pipefail'),
    brokenPipes: pipelines.length > 0 && hasFlag(subject, '', 'pipefail'),
    environment: plan.environment === null,
  };
  return (Object.keys(applies) as Leftover[]).filter((leftover) => applies[leftover]);
}

function head({ left, plan, subject }: Rewrite, refused: string[]): string {
  const lines: string[] = [];
  const done = new Set<string>();
  const turnOff = (todo: string, options: readonly string[]): void => {
    const fresh = options.filter((option) => !done.has(option));
    for (const option of fresh) done.add(option);
    if (fresh.length === 0) return;
    lines.push(`# TODO(ysh-ify): ${todo}`);
    for (let at = 0; at < fresh.length; at += 4)
      lines.push(`shopt --unset ${fresh.slice(at, at + 4).join(' ')}`);
    if (fresh.includes('no_exported')) lines.push(importEnvironment);
  };
  for (const [name, { todo, options }] of Object.entries(leftovers)) {
    if (left.has(name as Leftover)) turnOff(todo, options);
  }
  if (plan.hiddenCode.length > 0) {
    const all: OptionName[] = [...optionGroup('ysh:all'), 'lastpipe'];
    turnOff(
      'these keep the shell code that the script runs working',
      all.filter((name) => !needed.has(name)),
    );
  }
  // In bash this is on only if the script, or one that sources it, says so.
  const patterns = subject
    .all('word')
    .filter((word) => /^(simple|for|case-arm|array-item)$/.test(subject.parent(word)?.kind ?? ''));
  if (patterns.some(({ parts }) => parts.some(isExtglob))) lines.push('shopt --set extglob');
  turnOff('quote and escape words as YSH does', refused);
  return `#!/usr/bin/env ysh\n${lines.map((line) => `${line}\n`).join('')}\n`;
}

const importEnvironment = `shopt --unset no_osh_builtins {
  for _name, _value in (first(ENV)) {
    if (_name ~ /%start [a-z A-Z '_'] word* %end/) { export "$_name=$_value" }
  }
}`;
