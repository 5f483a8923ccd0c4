import type { Severity } from '../../text/diagnostic.ts';
import { applyEdits, type Edit } from '../../text/edits.ts';
import type { Span } from '../../text/source.ts';
import type { Advice, Rule, Subject } from './rule.ts';
import { commandRules } from './rules/commands.ts';
import { conditionRules } from './rules/conditions.ts';
import { failureRules } from './rules/failures.ts';
import { fileRules } from './rules/file.ts';
import { flowRules } from './rules/flow.ts';
import { literalRules } from './rules/literals.ts';
import { loopRules } from './rules/loops.ts';
import { olderSpelling } from './rules/older.ts';
import { bashism } from './rules/portability.ts';
import { quotingRules } from './rules/quoting.ts';
import { variableRules } from './rules/variables.ts';
import { yshRules } from './rules/ysh.ts';
import { silencer } from './silence.ts';

export const rules: Rule[] = [
  ...fileRules,
  ...quotingRules,
  ...variableRules,
  ...failureRules,
  ...conditionRules,
  ...commandRules,
  ...loopRules,
  ...flowRules,
  ...literalRules,
  bashism,
  ...yshRules,
  olderSpelling,
];

export interface Finding extends Span, Advice {
  rule: string;
  severity: Severity;
  message: string;
}

/** A rule's severity in a project, where it differs from the rule's own. */
export type RuleSettings = Record<string, Severity | 'off' | undefined>;

/** What is wrong with a script, in order of position. If it does not parse, only that. */
export function lint(subject: Subject, settings: RuleSettings = {}): Finding[] {
  const family = subject.language === 'ysh' ? 'ysh' : 'shell';
  const isSilenced = silencer(subject);
  const findings: Finding[] = [];
  for (const rule of subject.script.errors.length > 0 ? fileRules : rules) {
    const severity = settings[rule.name] ?? rule.severity;
    if (severity === 'off' || (rule.only ?? family) !== family) continue;
    rule.check(subject, ({ start, end }, message, advice) => {
      if (isSilenced(rule, start)) return;
      findings.push({ rule: rule.name, severity, start, end, message, ...advice });
    });
  }
  return findings.sort((a, b) => a.start - b.start);
}

/** The text with the safe fixes made, but for any that overlaps an earlier one. */
export function applyFixes(text: string, findings: Finding[]): string {
  const chosen: Edit[] = [];
  for (const { edits = [], isSafe } of findings) {
    const collides = edits.some((a) => chosen.some((b) => a.start < b.end && b.start < a.end));
    if (isSafe === true && !collides) chosen.push(...edits);
  }
  return applyEdits(text, chosen);
}
