import { type ECFile, parseFromFilesSync } from 'editorconfig';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Style } from '../../../lang/tools/format/printer.ts';
import { ToolError } from '../failure.ts';
import { configFor } from '../scripts/config.ts';

/** The style for a file: what oils.json says, or else .editorconfig. */
export function styleFor(path: string): Style {
  const config = configFor(path);
  const properties = editorConfigFor(path);
  const size = Number(/^([1-9]|1[0-6])$/.exec(properties.get('indent_size') ?? '')?.[0] ?? 2);
  const indents = new Map([
    ['tab', '\t'],
    ['space', ' '.repeat(typeof config.indent === 'number' ? config.indent : size)],
  ]);
  const kind = typeof config.indent === 'number' ? 'space' : config.indent;
  const cases = properties.get('switch_case_indent');
  return {
    indent: indents.get(kind ?? properties.get('indent_style') ?? ''),
    indentCases: config.indentCases ?? (cases === undefined ? undefined : cases === 'true'),
  };
}

function editorConfigFor(path: string): Map<string, string> {
  try {
    const files = [...filesAbove(resolve(path))];
    if (files.length > 0 && !('WebAssembly' in globalThis)) {
      throw new ToolError(`${files[0].name}: cannot be read where writable code is forbidden`);
    }
    const properties = Object.entries(parseFromFilesSync(path, files, { unset: true }));
    return new Map(properties.map(([key, value]) => [key, String(value).toLowerCase()]));
  } catch (error) {
    if (error instanceof ToolError) throw error;
    throw new ToolError(`${path}: an .editorconfig above it cannot be read; save it as UTF-8`);
  }
}

/** The .editorconfig files in the directories above a path, nearest first. */
function* filesAbove(path: string): Generator<ECFile> {
  const name = join(dirname(path), '.editorconfig');
  if (existsSync(name)) {
    const text = readFileSync(name, 'latin1').replace(
      /^(\xef\xbb\xbf)?[ \t]*\[.*/gm,
      escapeExtensions,
    );
    yield { name, contents: Buffer.from(text, 'latin1') };
  }
  if (dirname(path) !== '/') yield* filesAbove(dirname(path));
}

/** The library also reads `+(a)` and `{a..c}` as patterns. By the specification they are text. */
function escapeExtensions(heading: string): string {
  return heading
    .replace(/(?<!\\)[()]/g, '\\$&')
    .replace(/(?<!\\)\{([a-z]\.\.[a-z])\}/gi, '\\{$1\\}');
}
