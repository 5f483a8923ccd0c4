/** `help` shows the cards that the build cuts from docs/ref and embeds. */

import { compileGlob, hasGlob } from '../../../lang/pattern/glob.ts';
import { quoting } from '../../../lang/text/message.ts';
import { builtin, flag } from '../../builtins/builtin.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { didYouMean } from '../../value/expr-error.ts';
import { fitCard } from './fit.ts';
import { usageOf } from './help-usage.ts';

const folder = 'help/';

export function helpTopics(): string[] {
  return sys
    .embeddedPaths()
    .flatMap((path) => (path.startsWith(folder) ? path.slice(folder.length) : []));
}

function card(topic: string): string {
  const text = sys.embedded(folder + topic);
  return typeof text === 'string' ? text : '';
}

/** The first way of reading `wanted` that names anything. */
function findTopics(wanted: string, topics: string[]): string[] {
  const name = wanted.replace(/^cmd\//, '').replace(/^\$(?=\w\w)/, '');
  const callable = name.replace(/^func\/|\(\)$/g, '').replace(/\.|->/, '/');
  const glob =
    hasGlob(name, false) && compileGlob(name, { extglob: false, ignoreCase: false, utf8: false });
  const readings: ((topic: string) => boolean)[] = [
    (topic) => topic === name,
    (topic) => topic === `${callable}()` || topic === callable || topic.endsWith(`/${callable}`),
    (topic) => (glob ? glob.matches(topic) : name !== '' && topic.startsWith(name)),
  ];
  return readings.map((reading) => topics.filter(reading)).find((found) => found.length > 0) ?? [];
}

/** There are more topics than `didYouMean` looks at, so it gets those that start or end alike. */
function nearTopic(wanted: string, topics: string[]): string | undefined {
  const isAlike = (topic: string): boolean =>
    topic[0] === wanted[0] || topic.endsWith(wanted.slice(-2));
  return didYouMean(wanted, topics.filter(isAlike));
}

function wholeCard(shell: Shell, topic: string): string {
  const usage = usageOf(shell, topic);
  const text = `~~~ ${topic} ~~~\n${usage.length > 0 ? `\n${usage.join('\n')}\n` : ''}${card(topic)}`;
  const size = shell.fds.isTerminal(1) ? sys.windowSize(1) : -1;
  return typeof size === 'number' || size[1] === 0 ? text : fitCard(text, size[1]);
}

function firstSentence(shell: Shell, topic: string): string {
  const [paragraph] = card(topic).slice(1).split('\n\n');
  const prose = paragraph.startsWith(' ') ? (usageOf(shell, topic).at(1)?.trim() ?? '') : paragraph;
  return prose.replaceAll('\n', ' ').split(/(?<=\.) /)[0];
}

function overview(shell: Shell): string {
  const language = shell.dialect === 'ysh' ? 'ysh' : 'osh';
  return [`${language}-usage`, `${language}-chapters`]
    .map((topic) => wholeCard(shell, topic))
    .join('\n');
}

export const help = builtin({
  flags: {
    describe: flag('-d', 'print one sentence'),
    manual: flag('-m', 'print the whole card, which is the default'),
    synopsis: flag('-s', 'print only the synopsis'),
    usage: flag('--usage', 'print only the synopsis and the flags'),
  },
  operands: '[TOPIC...]',
  undoable: true,
  run({ shell, flags, operands }) {
    const show = (topic: string): string => {
      if (flags.describe) return `${topic} - ${firstSentence(shell, topic)}\n`;
      if (flags.synopsis) return `${topic}: ${usageOf(shell, topic).at(0) ?? topic}\n`;
      if (flags.usage)
        return usageOf(shell, topic)
          .map((line) => `${line}\n`)
          .join('');
      return wholeCard(shell, topic);
    };
    if (operands.length === 0) shell.print(overview(shell));
    const topics = helpTopics();
    let status = 0;
    for (const wanted of operands) {
      const found = findTopics(wanted, topics);
      shell.print(found.map(show).join(flags.describe || flags.synopsis ? '' : '\n'));
      if (found.length > 0) continue;
      const hint =
        nearTopic(wanted, topics) ?? "'help osh-chapters' and 'help ysh-chapters' list them";
      shell.complain(quoting`no help topics match '${wanted}'`, hint);
      status = 1;
    }
    return status;
  },
});
