import type { Severity } from '../../text/diagnostic.ts';
import { applyEdits, type Edit } from '../../text/edits.ts';
import type { Span } from '../../text/source.ts';
import type { Advice, Rule, Subject } from './rule.ts';
import { argumentRules } from './rules/arguments.ts';
import { arrayRules } from './rules/arrays.ts';
import { assignmentRules } from './rules/assignments.ts';
import { caseRules } from './rules/cases.ts';
import { commandNameRules } from './rules/command-names.ts';
import { commandRules } from './rules/commands.ts';
import { conditionRules } from './rules/conditions.ts';
import { declarationRules } from './rules/declarations.ts';
import { directiveRules } from './rules/directives.ts';
import { expressionRules } from './rules/expressions.ts';
import { failureRules } from './rules/failures.ts';
import { fileRules } from './rules/file.ts';
import { findRules } from './rules/find.ts';
import { flowRules } from './rules/flow.ts';
import { functionRules } from './rules/functions.ts';
import { literalRules } from './rules/literals.ts';
import { loopRules } from './rules/loops.ts';
import { olderSpelling } from './rules/older.ts';
import { operandRules } from './rules/operands.ts';
import { pedanticRules } from './rules/pedantic.ts';
import { pipeRules } from './rules/pipes.ts';
import { portabilityRules } from './rules/portability.ts';
import { quotingRules } from './rules/quoting.ts';
import { removalRules } from './rules/removal.ts';
import { shebangRules } from './rules/shebang.ts';
import { typingRules } from './rules/typing.ts';
import { unportable } from './rules/unportable.ts';
import { variableRules } from './rules/variables.ts';
import { wordRules } from './rules/words.ts';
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
  ...removalRules,
  ...argumentRules,
  ...arrayRules,
  ...assignmentRules,
  ...declarationRules,
  ...caseRules,
  ...commandNameRules,
  ...expressionRules,
  ...findRules,
  ...functionRules,
  ...operandRules,
  ...pipeRules,
  ...shebangRules,
  ...directiveRules,
  ...typingRules,
  ...wordRules,
  ...portabilityRules,
  ...yshRules,
  olderSpelling,
  ...pedanticRules,
  unportable,
];

export interface Finding extends Span, Advice {
  rule: string;
  severity: Severity;
  message: string;
}

/** A rule's severity in a project, where it differs from the rule's own. */
export type RuleSettings = Record<string, Severity | 'off' | undefined>;

export interface LintOptions {
  rules?: RuleSettings;
  /** Runs the pedantic rules too, and reports the doubtful findings of the others. */
  isPedantic?: boolean;
  /** What `.shellcheckrc` disables. */
  disabled?: string[];
}

/** What is wrong with a script, in order of position. If it does not parse, only that. */
export function lint(subject: Subject, options: LintOptions = {}): Finding[] {
  const family = subject.language === 'ysh' ? 'ysh' : 'shell';
  const isSilenced = silencer(subject, options.disabled ?? []);
  const findings: Finding[] = [];
  for (const rule of subject.script.errors.length > 0 ? fileRules : rules) {
    const usual = rule.isPedantic && !options.isPedantic ? 'off' : rule.severity;
    const severity = options.rules?.[rule.name] ?? usual;
    if (severity === 'off' || (rule.only ?? family) !== family) continue;
    rule.check(subject, ({ start, end }, message, advice) => {
      if ((advice?.isDoubtful && !options.isPedantic) || isSilenced(rule, start)) return;
      const { hint, edits, isSafe } = advice ?? {};
      findings.push({ rule: rule.name, severity, start, end, message, hint, edits, isSafe });
    });
  }
  return findings.sort((a, b) => a.start - b.start);
}

/** The text with the safe fixes made, but for any that overlaps an earlier one. */
export function applyFixes(text: string, findings: Finding[]): string {
  const chosen: Edit[] = [];
  // This marks each chosen byte, and each gap between bytes that an edit spans or inserts into.
  const taken = new Uint8Array(2 * text.length + 2);
  const cellsOf = ({ start, end }: Edit): Uint8Array =>
    start === end
      ? taken.subarray(2 * start, 2 * start + 1)
      : taken.subarray(2 * start + 1, 2 * end);
  for (const { edits = [], isSafe } of findings) {
    if (isSafe !== true || edits.some((edit) => cellsOf(edit).includes(1))) continue;
    for (const edit of edits) {
      cellsOf(edit).fill(1);
      chosen.push(edit);
    }
  }
  return applyEdits(text, chosen);
}
