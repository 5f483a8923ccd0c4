import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Finding, rules } from '../../../lang/tools/lint/lint.ts';
import { formatDiagnostic } from '../../../lang/text/diagnostic.ts';
import type { Source, Span } from '../../../lang/text/source.ts';
import { countChars, fromBytes } from '../../../lang/text/utf8.ts';
import type { ScriptFile } from '../scripts/files.ts';

export interface Linted {
  file: ScriptFile;
  findings: Finding[];
}

export function asText({ file, findings }: Linted): string {
  const { source } = file.script;
  const texts = findings.map((span) =>
    formatDiagnostic({
      severity: span.severity,
      hint: span.hint,
      site: { source, span },
      message: `${span.message} [${span.rule}]`,
    }),
  );
  return texts.join('');
}

/** Lines and characters count from 1, and the end is exclusive. */
function regionOf(source: Source, { start, end }: Span): Record<string, number> {
  const column = (at: number): number =>
    countChars(source.text.slice(source.lineSpan(at).start, at)) + 1;
  return {
    startLine: source.lineAt(start),
    startColumn: column(start),
    endLine: source.lineAt(end),
    endColumn: column(end),
  };
}

export function asJson(results: Linted[]): unknown {
  return results.flatMap(({ file: { path, script }, findings }) =>
    findings.map((finding) => ({
      file: path,
      ...regionOf(script.source, finding),
      rule: finding.rule,
      severity: finding.severity,
      message: fromBytes(finding.message),
      hint: finding.hint && fromBytes(finding.hint),
      fix: finding.edits && {
        safe: finding.isSafe === true,
        edits: finding.edits.map((edit) => ({
          ...regionOf(script.source, edit),
          text: fromBytes(edit.text),
        })),
      },
    })),
  );
}

/** In SARIF a single brace belongs to a placeholder. */
function sarifMessage(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, '$&$&') };
}

export function asSarif(results: Linted[]): unknown {
  const driver = {
    name: 'oils-for-unix lint',
    rules: rules.map(({ name, reason, severity }) => ({
      id: name,
      fullDescription: sarifMessage(reason),
      defaultConfiguration: { level: severity },
    })),
  };
  const run = {
    tool: { driver },
    columnKind: 'unicodeCodePoints',
    results: results.flatMap(({ file, findings }) =>
      findings.map((finding) => sarifResult(file, finding)),
    ),
  };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  };
}

function sarifResult({ path, script: { source } }: ScriptFile, finding: Finding): unknown {
  const { rule, severity, message, hint, edits } = finding;
  const uri = isAbsolute(path)
    ? pathToFileURL(path).href
    : path.split('/').map(encodeURIComponent).join('/');
  const artifactLocation = { uri };
  const replacements = edits?.map((edit) => ({
    deletedRegion: regionOf(source, edit),
    insertedContent: { text: fromBytes(edit.text) },
  }));
  return {
    ruleId: rule,
    level: severity,
    message: sarifMessage(fromBytes(hint === undefined ? message : `${message}; ${hint}`)),
    locations: [{ physicalLocation: { artifactLocation, region: regionOf(source, finding) } }],
    fixes: replacements && [{ artifactChanges: [{ artifactLocation, replacements }] }],
  };
}
