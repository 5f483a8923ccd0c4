const quoted = String.raw`\\[^]|'[^']*'|"(?:\\[^]|[^"\\])*"|\x60[^\x60]*\x60`;
const nested = String.raw`[$<>?*+@!]\((?:[^()]|\([^()]*\))*\)|\$\{[^}]*\}`;
const operator = String.raw`\d*[<>]&[\d-]*|&>>?|\d*(?:<<[<-]?|>[>|]?|<)(?!\()|&&|\|[|&]?|;;|[;&()]`;
const word = new RegExp(String.raw`${operator}|(?:${quoted}|${nested}|[^ \t\n;&|()<>])+`, 'g');

/** Splits a line roughly as the shell would, for `!$` and Alt-. to pick from. It never fails. */
export function historyWords(line: string): string[] {
  return line.match(word) ?? [];
}
