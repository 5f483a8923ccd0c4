// The language server, on standard input and output.
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
  type TextEdit,
} from 'vscode-languageserver/node';
import { format } from '../../../lang/tools/format/format.ts';
import type { Finding } from '../../../lang/tools/lint/lint.ts';
import { replace } from '../../../lang/text/edits.ts';
import { describeError } from '../failure.ts';
import { styleFor } from '../fmt/style.ts';
import { forgetConfigs } from '../scripts/config.ts';
import { readLibrary } from '../scripts/library.ts';
import { findingsOf } from '../lint/command.ts';
import { completions, hover } from './assistance.ts';
import { Document } from './document.ts';
import { diagnosticOf, quickFixes } from './findings.ts';
import { connect } from './lifecycle.ts';
import { definition, outline, prepareRename, references, rename } from './navigation.ts';
import { offsetAt, textEditOf } from './positions.ts';
import { semanticTokens, tokenTypes } from './semantic-tokens.ts';

/** Diagnostics wait for a pause in typing of this many milliseconds. */
const typingPause = 100;

const capabilities: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['$', '{', '@', '.', '>'] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
  semanticTokensProvider: { legend: { tokenTypes, tokenModifiers: [] }, full: true },
};

export function serve(): void {
  new Server(connect()).listen();
}

class Server {
  private readonly library = readLibrary();
  private readonly open = new TextDocuments(TextDocument);
  private readonly parsed = new Map<string, Document>();
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection, open, library } = this;
    connection.onInitialize(() => ({ capabilities, serverInfo: { name: 'oils-for-unix' } }));
    open.onDidChangeContent(({ document }) => this.changed(document.uri));
    open.onDidClose(({ document }) => this.changed(document.uri));

    connection.onHover((params) => this.at(params, (document, at) => hover(document, at, library)));
    connection.onCompletion((params) =>
      this.at(params, (document, at) => completions(document, at, library)),
    );
    connection.onDefinition((params) => this.at(params, definition));
    connection.onReferences((params) =>
      this.at(params, (document, at) =>
        references(document, at, params.context.includeDeclaration),
      ),
    );
    connection.onPrepareRename((params) => this.at(params, prepareRename));
    connection.onRenameRequest((params) =>
      this.at(params, (document, at) => rename(document, at, params.newName)),
    );
    connection.onDocumentSymbol((params) => this.in(params, outline));
    connection.onDocumentFormatting((params) => this.in(params, formatting));
    connection.languages.semanticTokens.on(
      (params) => this.in(params, semanticTokens) ?? { data: [] },
    );
    connection.onCodeAction((params) =>
      this.in(params, (document) => {
        const [start, end] = [params.range.start, params.range.end].map((at) =>
          offsetAt(document.source, at),
        );
        return quickFixes(document, this.findings(document), { start, end });
      }),
    );
    open.listen(connection);
    connection.listen();
  }

  private in<T>(
    { textDocument: { uri } }: { textDocument: TextDocumentIdentifier },
    answer: (document: Document) => T,
  ): T | null {
    const text = this.open.get(uri);
    if (text === undefined) return null;
    const document = this.parsed.get(uri) ?? new Document(text, this.open);
    this.parsed.set(uri, document);
    return answer(document);
  }

  private at<T>(
    params: TextDocumentPositionParams,
    answer: (document: Document, offset: number) => T,
  ): T | null {
    return this.in(params, (document) =>
      answer(document, offsetAt(document.source, params.position)),
    );
  }

  private findings({ file, program }: Document): Finding[] {
    return findingsOf(file, this.library, { program });
  }

  /** Any open script that imports others may be affected too. */
  private changed(uri: string): void {
    const importers = [...this.parsed].filter(([, { program }]) => program.units.size > 1);
    forgetConfigs();
    for (const stale of new Set([uri, ...importers.map(([other]) => other)])) {
      this.parsed.delete(stale);
      clearTimeout(this.timers.get(stale));
      this.timers.set(
        stale,
        setTimeout(() => this.publish(stale), typingPause),
      );
    }
  }

  private publish(uri: string): void {
    this.timers.delete(uri);
    try {
      const diagnostics = this.in({ textDocument: { uri } }, (document) =>
        this.findings(document).map((finding) => diagnosticOf(document, finding)),
      );
      void this.connection.sendDiagnostics({
        uri,
        version: this.open.get(uri)?.version,
        diagnostics: diagnostics ?? [],
      });
    } catch (error) {
      this.connection.console.error(describeError(error));
    }
  }
}

function formatting({ file, source }: Document): TextEdit[] {
  if (file.script.errors.length > 0) return [];
  const text = format(file.script, styleFor(file.path));
  const whole = { start: 0, end: source.text.length };
  return text === source.text ? [] : [textEditOf(source, replace(whole, text))];
}
