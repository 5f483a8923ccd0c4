// The one list of applets. The build tells the launcher from it which engine runs each.

/** Each profile has a snapshot of its own, warmed up for its kind of work. */
export const profiles = ['osh', 'ysh', 'json'] as const;
export type Profile = (typeof profiles)[number];

export type Applet =
  | { name: string; engine: 'shell'; profile: Profile; summary: string }
  | { name: string; engine: 'node'; summary: string };

function shell(name: string, profile: Profile, summary: string): Applet {
  return { name, engine: 'shell', profile, summary };
}

function tool(name: string, summary: string): Applet {
  return { name, engine: 'node', summary };
}

export const applets: readonly Applet[] = [
  shell('osh', 'osh', 'run POSIX and bash scripts, or an interactive shell'),
  shell('ysh', 'ysh', 'run YSH, the shell language with typed data'),
  shell('sh', 'osh', 'OSH, standing in for a POSIX shell'),
  shell('bash', 'osh', 'OSH, standing in for bash'),
  shell('json', 'json', 'check, format and query JSON'),
  shell('cat-em', 'osh', 'print files of the embedded standard library'),
  shell('true', 'osh', 'succeed'),
  shell('false', 'osh', 'fail'),
  tool('install', 'link the shells into a directory, with their man pages'),
  tool('fmt', 'format shell scripts'),
  tool('lint', 'find mistakes in shell scripts'),
  tool('ysh-ify', 'rewrite a bash script towards YSH'),
  tool('deps', 'list the commands and files that a script needs'),
  tool('bundle', 'make one executable from a script'),
  tool('lsp', 'serve an editor over the Language Server Protocol'),
  tool('doc', 'build a manual from Markdown and run its examples'),
];
