// Lint findings as diagnostics and quick fixes.
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
} from 'vscode-languageserver';
import type { Finding } from '../../../lang/tools/lint/lint.ts';
import { statementLine } from '../../../lang/tools/lint/silence.ts';
import { type Edit, insert } from '../../../lang/text/edits.ts';
import type { Span } from '../../../lang/text/source.ts';
import { fromBytes } from '../../../lang/text/utf8.ts';
import type { Document } from './document.ts';
import { rangeOf, textEditOf } from './positions.ts';

const severities = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

export function diagnosticOf({ source }: Document, finding: Finding): Diagnostic {
  const { message, hint, rule, severity } = finding;
  return {
    range: rangeOf(source, finding),
    severity: severities[severity],
    source: 'oils',
    code: rule,
    message: fromBytes(hint === undefined ? message : `${message}\nhint: ${hint}`),
  };
}

export function quickFixes(document: Document, findings: Finding[], within: Span): CodeAction[] {
  const { source, uri, file } = document;
  return findings
    .filter(
      ({ start, end, rule }) => start <= within.end && within.start <= end && rule !== 'syntax',
    )
    .flatMap((finding) => {
      const action = (title: string, edits: Edit[], isPreferred: boolean): CodeAction => ({
        title: fromBytes(title[0].toUpperCase() + title.slice(1)),
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnosticOf(document, finding)],
        isPreferred,
        edit: { changes: { [uri]: edits.map((edit) => textEditOf(source, edit)) } },
      });
      const { hint, message, edits, rule } = finding;
      const fixes = edits === undefined ? [] : [action(hint ?? message, edits, true)];
      const start = statementLine(file.script, finding.start);
      if (start === null) return fixes;
      const indent = /^[ \t]*/.exec(source.slice(source.lineSpan(start)))?.[0] ?? '';
      return [
        ...fixes,
        action(
          `silence ${rule} here`,
          [insert(start, `${indent}# lint: disable=${rule}\n`)],
          false,
        ),
      ];
    });
}
