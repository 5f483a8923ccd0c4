// Nunjucks, set up to read templates that were written for Sphinx and Jinja.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import nunjucks from 'nunjucks';
import { readEmbedded } from '../executable.ts';
import { ToolError } from '../failure.ts';
import { escapeHtml } from './page.ts';
import { readText } from './pages.ts';

interface Compiler {
  _emit(code: string): void;
  compile(node: unknown, frame: unknown): void;
  compileAdd(node: { left: unknown; right: unknown }, frame: unknown): void;
  compileArray(node: unknown, frame: unknown): void;
  compileGroup(node: { children: unknown[] }, frame: unknown): void;
}

/** In Jinja `+` joins lists and `(a, b)` is a tuple; Nunjucks gives both JavaScript's meaning. */
function installPythonOperators(compiler: Compiler): void {
  const { compileGroup } = compiler;
  compiler.compileGroup = function (node, frame): void {
    (node.children.length > 1 ? this.compileArray : compileGroup).call(this, node, frame);
  };
  compiler.compileAdd = function ({ left, right }, frame): void {
    this._emit('((a, b) => Array.isArray(a) ? a.concat(b) : a + b)(');
    this.compile(left, frame);
    this._emit(', ');
    this.compile(right, frame);
    this._emit(')');
  };
}

nunjucks.installJinjaCompat();
const internals = nunjucks as typeof nunjucks & { compiler: { Compiler: { prototype: Compiler } } };
installPythonOperators(internals.compiler.Compiler.prototype);

/** Text that stays text, whether or not a template passes it through `|e`. */
export function asText(text: string): unknown {
  return text === '' ? text : new nunjucks.runtime.SafeString(escapeHtml(text));
}

export function readThemeFile(name: string): Buffer | null {
  return readEmbedded(`theme/${name}`);
}

export type Render = (template: string, context: object) => string;

/** Looks in `folders` and then in the theme, or only in the theme for a name that starts with `!`. */
export function loadTemplates(folders: string[]): Render {
  const getSource = (name: string): nunjucks.LoaderSource => {
    const candidates = name.startsWith('!') ? [] : folders.map((folder) => join(folder, name));
    const path = candidates.find((each) => existsSync(each));
    const src = path ? readText(path) : readThemeFile(name.replace(/^!/, ''))?.toString();
    if (src === undefined) throw new ToolError(`there is no template '${name}'`);
    return { src, path: path ?? `theme/${name}`, noCache: false };
  };
  const environment = new nunjucks.Environment({ getSource }, { autoescape: false });
  return (template, context) => {
    try {
      return environment.render(template, context);
    } catch (error) {
      throw new ToolError(
        describeTemplateError(error instanceof Error ? error.message : String(error)),
      );
    }
  };
}

/** Nunjucks names every template on the way to an error; the last one is at fault. */
function describeTemplateError(message: string): string {
  const place = [...message.matchAll(/\(([^()\n]+)\)(?: \[Line (\d+)[^\]]*\])?\n/g)].at(-1);
  if (!place) return message;
  const reason = message
    .slice(place.index + place[0].length)
    .trim()
    .replace(/^\w*Error: /, '');
  return `${[place[1], place[2]].filter(Boolean).join(':')}: ${reason}`;
}
