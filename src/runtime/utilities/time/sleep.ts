import { Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

const unitSeconds: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86400 };

function parseInterval(text: string): number {
  if (/^inf(inity)?$/i.test(text)) return Infinity;
  const match = /^(\+?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)([smhd]?)$/.exec(text);
  return match
    ? Number(match[1]) * unitSeconds[match[2]]
    : usage(`invalid time interval ${quote(text)}`);
}

export const sleep = utility({
  summary: "Wait for the sum of the intervals, each a number of seconds or 'infinity'.",
  operands: 'NUMBER[s|m|h|d]...',
  flags: {},
  arity: [1, Infinity],
  run(_, { operands }) {
    const end = operands.reduce((sum, text) => sum + parseInterval(text) * 1e6, sys.monotonic());
    for (let left = end - sys.monotonic(); left > 0; left = end - sys.monotonic()) {
      sys.poll([], Poll.In, Math.min(Math.ceil(left / 1000), 1e9));
    }
  },
});
