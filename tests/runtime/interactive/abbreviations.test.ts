import { test } from 'vitest';
import { shellTest } from '../../support/shell.ts';
import { ctrl, openTerminal } from '../../support/terminal.ts';

const rc = "shopt -u autosuggest; abbr e='echo one'; abbr -a t true x; abbr gone=x; abbr -e gone";

test.each([
  ['e two', '$ echo one two'],
  ['e\r', '$ echo one\none\n$'],
  ['if t; e e ', '$ if t; echo one e'],
  ["'e x' e ", "$ 'e x' e"],
  [`e${ctrl('v')} x`, '$ e x'],
  ['abbr\r', "$ abbr\nabbr e='echo one'\nabbr t='true x'\n$"],
])('typing %j', async (typed, screen) => {
  const terminal = await openTerminal({ rc });
  terminal.type(typed);
  await terminal.shows(screen);
});

shellTest('abbr hides no program from a script', {
  code: 'PATH=.:$PATH; abbr',
  files: { abbr: '#!/bin/sh\necho program\n' },
  stdout: 'program\n',
});
