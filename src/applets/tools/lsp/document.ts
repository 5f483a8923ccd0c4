import { unescape } from 'node:querystring';
import { pathToFileURL } from 'node:url';
import type { Location, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { languageOf } from '../../../lang/tools/analysis/dialect.ts';
import type { Loader, Program, Unit } from '../../../lang/tools/analysis/program.ts';
import { Source, type Span } from '../../../lang/text/source.ts';
import { fromBytes, toBytes } from '../../../lang/text/utf8.ts';
import { loadImport, ScriptFile } from '../scripts/files.ts';
import { rangeOf } from './positions.ts';

/** A document that is no local file gets a path that no file has. */
function pathOf(uri: string): string {
  const url = URL.parse(uri);
  const isLocal = url?.protocol === 'file:' && url.host === '';
  // Unlike `fileURLToPath`, this accepts a name that is not UTF-8.
  return isLocal ? unescape(url.pathname) : `/${encodeURIComponent(uri)}`;
}

/** One version of an open script, parsed together with what it imports. */
export class Document {
  readonly uri: string;
  readonly file: ScriptFile;
  readonly source: Source;
  readonly program: Program;

  constructor(document: TextDocument, open: TextDocuments<TextDocument>) {
    this.uri = document.uri;
    const path = pathOf(document.uri);
    const text = toBytes(document.getText());
    const language = languageOf(path, text) ?? (document.languageId === 'ysh' ? 'ysh' : 'osh');
    this.file = new ScriptFile(path, text, language);
    this.source = this.file.script.source;

    // The editor's copy of an imported file is newer than the disk's.
    const load: Loader = (wanted, from) => {
      const found = loadImport(wanted, from);
      const newer = open.all().find(({ uri }) => toBytes(pathOf(uri)) === found?.path);
      return found && newer
        ? { ...found, source: new Source(found.path, toBytes(newer.getText())) }
        : found;
    };
    this.program = this.file.program(load, true);
  }

  /** Null for the embedded library, which no editor can open. */
  locationOf(unit: Unit, span: Span): Location | null {
    if (unit.path.startsWith('///')) return null;
    const uri = unit === this.program.main ? this.uri : pathToFileURL(fromBytes(unit.path)).href;
    return { uri, range: rangeOf(unit.script.source, span) };
  }
}
