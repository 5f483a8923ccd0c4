import type { Rule } from './rule.ts';

const scopes = { shell: 'OSH', ysh: 'YSH', both: 'OSH and YSH' };

/** A rule's section of the manual, in Markdown. */
export function explainRule(rule: Rule): string {
  const { name, severity, only, isPedantic, reason, example } = rule;
  const fence = (code: string): string => `\`\`\`sh\n${code.replaceAll('\r', '^M')}\n\`\`\``;
  const facts = `${reason} (${scopes[only ?? 'both']}; ${severity}${isPedantic ? '; pedantic' : ''})`;
  const wrapped = facts.replace(/(.{1,99})(?: |$)/g, '$1\n');
  return `### \`${name}\`\n\n${wrapped}\n${fence(example[0])}\n\nInstead:\n\n${fence(example[1])}\n`;
}
