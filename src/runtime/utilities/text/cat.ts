import { flag, type FlagValues } from '../flags.ts';
import { quoteIfNeeded } from '../quoting.ts';
import { utility } from '../utility.ts';
import { printRest } from './ends.ts';

const catFlags = {
  number: flag('-n --number', 'number the lines'),
  numberFilled: flag('-b --number-nonblank', 'number the lines that are not empty'),
  squeeze: flag('-s --squeeze-blank', 'print one empty line in place of several'),
  ends: flag('-E --show-ends', 'end each line with $'),
  tabs: flag('-T --show-tabs', 'show tabs as ^I'),
  controls: flag('-v --show-nonprinting', 'show other control bytes with ^ and M-'),
  all: flag('-A --show-all', 'the same as -vET'),
  controlsAndEnds: flag('-e', 'the same as -vE'),
  controlsAndTabs: flag('-t', 'the same as -vT'),
  unbuffered: flag('-u', 'ignored, since output never waits for input'),
};

function showByte(char: string): string {
  const byte = char.charCodeAt(0);
  if (byte > 0x7f) return `M-${showByte(String.fromCharCode(byte - 0x80))}`;
  return byte < 0x20 || byte === 0x7f ? `^${String.fromCharCode(byte ^ 0x40)}` : char;
}

/** Lines run on from one file into the next, so one decorator serves them all. */
function decorator(flags: FlagValues<typeof catFlags>): (line: string, isEnded: boolean) => string {
  const ends = flags.ends || flags.all || flags.controlsAndEnds;
  const tabs = flags.tabs || flags.all || flags.controlsAndTabs;
  const controls = flags.controls || flags.all || flags.controlsAndEnds || flags.controlsAndTabs;
  let number = 0;
  let emptyLines = 0;
  let isAtStart = true;
  return (line, isEnded) => {
    emptyLines = isAtStart && line === '' ? emptyLines + 1 : 0;
    if (flags.squeeze && emptyLines > 1) return '';
    const isNumbered = isAtStart && (flags.numberFilled ? line !== '' : flags.number);
    let text = controls ? line.replace(/[^\t -~]/g, showByte) : line;
    if (tabs) text = text.replaceAll('\t', '^I');
    if (isEnded) text = ends ? `${text.replace(/\r$/, '^M')}$\n` : `${text}\n`;
    isAtStart = isEnded;
    return isNumbered ? `${String(++number).padStart(6)}\t${text}` : text;
  };
}

export const cat = utility({
  summary: 'Print files one after another.',
  operands: '[FILE...]',
  flags: catFlags,
  standsInWith: ['number', 'unbuffered'],
  run(io, { flags, operands, given }) {
    const decorate = given.some(({ key }) => key !== 'unbuffered') ? decorator(flags) : null;
    io.eachInput(operands, (input, path) => {
      if (io.isOutputFile(input)) io.error(`${quoteIfNeeded(path)}: input file is output file`);
      else if (decorate === null) printRest(io, input);
      else {
        for (let line = input.line('\n'); line !== null; line = input.line('\n')) {
          io.print(decorate(line, input.terminated));
        }
      }
    });
  },
});
