// Links such as `[bash]($xref)` and `[this bug]($issue:11)`.
import type { Config } from './config.ts';

const site = 'https://oils.pub';
const oldSite = 'https://www.oilshell.org';
const github = 'https://github.com/oils-for-unix';
const blogCode = `${github}/blog-code/blob/master/{}`;
const issue = `${github}/oils/issues/{}`;
const chapters = [
  ...['front-end', 'cmd-lang', 'ysh-cmd', 'osh-assign', 'word-lang', 'mini-lang', 'expr-lang'],
  ...['builtin-cmd', 'builtin-func', 'type-method', 'option', 'special-var', 'plugin', 'stdlib'],
];

/** The names that the pages of the Oils project use. */
const oilsPreset: [name: string, url: string][] = [
  ['xref', `${site}/cross-ref.html?tag={}#{}`],
  ['blog-tag', `${site}/blog/tags.html?tag={}#{}`],
  ['oilshell-blog-tag', `${oldSite}/blog/tags.html?tag={}#{}`],
  ['oils-src', `${github}/oils/blob/master/{}`],
  ['oils-blog-code-src', blogCode],
  ['blog-code-src', blogCode],
  ['oils-issue', issue],
  ['issue', issue],
  ['oils-commit', `${github}/oils/commit/{}`],
  ['oils-wiki', `${github}/oils/wiki/{-}`],
  ['oils-doc', `${site}/release/latest/doc/{}`],
  ...chapters.map((name): [string, string] => [
    `chap-${name}`,
    `${site}/release/latest/doc/ref/chap-${name}.html#{}`,
  ]),
];

/** The URL for `$NAME:VALUE`, or null for an unknown name. The value defaults to the link's text. */
export function expandShortcut(shortcut: string, linkText: string, config: Config): string | null {
  const [, name, value = linkText] = /^\$([^:]*)(?::(.*))?$/s.exec(shortcut) ?? [];
  const preset = config.shortcut_preset === 'oils' ? oilsPreset : [];
  const url = new Map([...preset, ...Object.entries(config.shortcuts)]).get(name);
  const encode = (text: string): string =>
    encodeURIComponent(text).replace(/%(2F|23)/g, decodeURIComponent);
  return (
    url?.replace(/\{-?\}/g, (hole) => encode(hole === '{}' ? value : value.replaceAll(' ', '-'))) ??
    null
  );
}
