import { test } from 'vitest';
import { openTerminal } from '../../support/terminal.ts';

test.each([
  ['ehco', '', /not found\n[^]*did you mean 'echo'\?\n\$$/],
  ['ECHO', '', /did you mean 'echo'\?\n\$$/],
  ['deplo', 'deploy() { :; }', /did you mean 'deploy'\?\n\$$/],
  ['qq\\ qq', 'mkdir "qq qq"', /did you mean 'cd qq\\ qq'\?\n\$$/],
  ['qqqqq', '', /^(?![^]*mean)[^]*not found[^]*\$$/],
  ['ehco', 'shopt -u did_you_mean', /^(?![^]*mean)[^]*not found[^]*\$$/],
])('%s after %j', async (typed, rc, screen) => {
  const terminal = await openTerminal({ rc });
  terminal.type(`${typed}\r`);
  await terminal.shows(screen);
});
