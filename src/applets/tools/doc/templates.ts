// Nunjucks, set up to read templates that were written for Sphinx and Jinja.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import nunjucks from 'nunjucks';
import { readEmbedded } from '../executable.ts';
import { ToolError } from '../failure.ts';
import { readText } from '../text-file.ts';
import { jinjaEnvironment } from './jinja.ts';
import { escapeHtml } from './page.ts';

nunjucks.installJinjaCompat();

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
  const environment = jinjaEnvironment(getSource);
  environment.addGlobal('_', (message: string) => message); // Sphinx's call for a translation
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
  // An error at run time is put down to the outermost template, whichever block it was in.
  if (place[1].startsWith('theme/')) return `in a template: ${reason}`;
  return `${[place[1], place[2]].filter(Boolean).join(':')}: ${reason}`;
}
