/** Lists, `&&` and `||`, `if` and `case`. */

import type { AndOr, Case, If, List } from '../../../lang/syntax/commands.ts';
import type { CommandSite } from '../../state/current-command.ts';
import type { Run } from '../../state/flow.ts';
import type { Compiler } from '../compiler.ts';
import defer * as trace from '../trace.ts';
import { Pattern, PatternUse } from '../words/patterns.ts';
import { compileWord } from '../words/words.ts';

export function compileList(c: Compiler, { commands }: List, last: boolean): Run {
  const { shell } = c;
  if (commands.length === 0)
    return () => {
      shell.status.last = 0;
      return 0;
    };
  const runs = commands.map((node, i) => c.command(node, last && i === commands.length - 1));
  if (runs.length === 1) return runs[0];
  return () => {
    let status = 0;
    for (let i = 0; i < runs.length && status >= 0; i++) status = runs[i]();
    return status;
  };
}

export function compileAndOr(c: Compiler, { commands, operators }: AndOr, last: boolean): Run {
  const { shell } = c;
  const final = operators.length;
  const runs = commands.map((node, i) => (i === final ? c.later(node, last) : c.tested(node)));
  return () => {
    let status = shell.test(runs[0]);
    for (let i = 1; i <= final && status >= 0; i++) {
      if ((status === 0) !== (operators[i - 1] === '&&')) continue;
      status = i === final ? runs[i]() : shell.test(runs[i]);
    }
    return status;
  };
}

export function compileIf(c: Compiler, node: If, last: boolean): Run {
  const { shell } = c;
  const arms = node.arms.map((arm) => ({
    condition: c.tested(arm.condition),
    body: c.later(arm.body, last),
  }));
  const otherwise = node.otherwise && c.later(node.otherwise, last);
  return () => {
    for (let i = 0; i < arms.length; i++) {
      const status = shell.test(arms[i].condition);
      if (status <= 0) return status < 0 ? status : arms[i].body();
    }
    if (otherwise !== null) return otherwise();
    shell.status.last = 0;
    return 0;
  };
}

export function caseSite(c: Compiler, node: Case): CommandSite {
  const span = { start: node.start, end: node.subject.end };
  return c.commandSite(node, span, () => `case ${c.source.slice(node.subject)} in `);
}

export function compileCase(c: Compiler, node: Case, last: boolean): Run {
  const { shell } = c;
  const site = caseSite(c, node);
  const subject = compileWord(c, node.subject).text;
  const arms = node.arms.map(({ patterns, body, terminator }) => ({
    patterns: patterns.map((word) => new Pattern(c, word, PatternUse.match)),
    // An empty arm leaves `$?` as it is, for the arm that it falls into. Counting the arm's
    // commands would parse them.
    body: body.start === body.end ? null : c.later(body, last && (terminator ?? ';;') === ';;'),
    terminator: terminator ?? ';;',
  }));
  return () => {
    shell.current.site = site;
    if (shell.modes.needsSlowPath) {
      const skipped = trace.announce(shell, `case ${c.source.slice(node.subject)} in`);
      if (skipped !== null) return skipped;
    }
    const text = subject();
    let status = 0;
    let fallingThrough = false;
    for (const { patterns, body, terminator } of arms) {
      if (!fallingThrough && !patterns.some((pattern) => pattern.get().matches(text))) continue;
      status = body?.() ?? 0;
      if (status < 0 || terminator === ';;') break;
      fallingThrough = terminator === ';&';
    }
    if (status === 0) shell.status.last = 0;
    return status;
  };
}
