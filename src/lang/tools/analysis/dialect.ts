/** `sh` parses as `bash` does, but promises to keep to POSIX. */
export type Language = 'sh' | 'bash' | 'osh' | 'ysh';

const interpreters = new Map<string, Language>([
  ['sh', 'sh'],
  ['dash', 'sh'],
  ['ash', 'sh'],
  ['busybox', 'sh'],
  ['bash', 'bash'],
  ['ksh', 'bash'],
  ['osh', 'osh'],
  ['ysh', 'ysh'],
  ['oil', 'ysh'],
]);

export function isInterpreter(name: string): boolean {
  return interpreters.has(name);
}

const fileNames: [RegExp, Language][] = [
  [/\.(ysh|oil|hay)$|(^|\/)\.?yshrc$/, 'ysh'],
  [/\.bash$|(^|\/)\.bash(rc|_profile)$/, 'bash'],
  [/\.(sh|osh)$|(^|\/)\.?oshrc$/, 'osh'],
];

/** The language of a file by ShellCheck's `shell=`, its `#!` line or its name. Null if it is no shell script. */
export function languageOf(name: string, text: string): Language | null {
  const header = /^(?:[ \t]*(?:#.*)?\n)*/.exec(text)?.[0] ?? '';
  const stated = interpreters.get(
    /^[ \t]*#\s*shellcheck\s.*\bshell=["']?(\w+)/m.exec(header)?.[1] ?? '',
  );
  if (stated !== undefined) return stated;
  const line = /^(?:\xef\xbb\xbf)?#!(.*)/.exec(text)?.[1];
  if (line === undefined)
    return fileNames.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1] ?? null;
  const programs = line
    .trim()
    .split(/\s+/)
    .map((word) => word.replace(/.*\//, ''));
  const program = programs.find((word) => !/^(env|busybox|oils-for-unix|-.*|.*=.*)$/.test(word));
  return interpreters.get(program ?? '') ?? null;
}
