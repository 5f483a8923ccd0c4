// The optional doc.json beside the pages. Names follow Sphinx's, which its templates rely on.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { readSettings } from '../text-file.ts';

const text = (fallback = ''): z.ZodMiniDefault<z.ZodMiniString<string>> =>
  z._default(z.string(), fallback);
const list = (...fallback: string[]): z.ZodMiniDefault<z.ZodMiniArray<z.ZodMiniString<string>>> =>
  z._default(z.array(z.string()), fallback);
const values = z._default(z.record(z.string(), z.unknown()), {});

const schema = z.strictObject({
  project: text(),
  version: text(),
  release: text(),
  copyright: text(),
  language: text('en'),
  /** By default `index`, or failing that `README`. */
  root_doc: text(),
  /** Files that pages link to may lie anywhere below this folder. */
  source_root: text('.'),
  exclude_patterns: list(),
  default_highlighter: text('none'),
  /** From a name to a URL in which `{}` stands for the value. */
  shortcuts: z._default(z.record(z.string(), z.string()), {}),
  shortcut_preset: z._default(z.enum(['oils', 'none']), 'oils'),
  templates_path: list('_templates'),
  html_static_path: list('_static'),
  html_title: text(),
  html_short_title: text(),
  html_logo: text(),
  html_favicon: text(),
  html_css_files: list(),
  html_js_files: list(),
  html_copy_source: z._default(z.boolean(), true),
  html_show_sourcelink: z._default(z.boolean(), true),
  html_sidebars: z._default(z.record(z.string(), z.array(z.string())), {}),
  html_theme_options: values,
  html_context: values,
});

export type Config = z.infer<typeof schema>;

export function readConfig(folder: string): Config {
  const path = join(folder, 'doc.json');
  return existsSync(path) ? readSettings(path, schema) : schema.parse({});
}
