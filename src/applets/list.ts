// The one list of applets. The build tells the launcher from it which engine runs each.

import { utilityNames } from '../runtime/utilities/names.ts';

export interface Applet {
  name: string;
  engine: 'shell' | 'node';
  summary: string;
}

function shell(name: string, summary: string): Applet {
  return { name, engine: 'shell', summary };
}

function tool(name: string, summary: string): Applet {
  return { name, engine: 'node', summary };
}

export const applets: readonly Applet[] = [
  shell('osh', 'run POSIX and bash scripts, or an interactive shell'),
  shell('ysh', 'run YSH, the shell language with typed data'),
  shell('sh', 'OSH, standing in for a POSIX shell'),
  shell('bash', 'OSH, standing in for bash'),
  shell('rbash', 'OSH, standing in for a restricted bash'),
  shell('json', 'check, format and query JSON'),
  shell('cat-em', 'print files of the embedded standard library'),
  shell('test', 'run the tests in OSH and YSH files'),
  shell('true', 'succeed'),
  shell('false', 'fail'),
  tool('install', 'link the shells into a directory, with their man pages'),
  tool('fmt', 'format shell scripts'),
  tool('lint', 'find mistakes in shell scripts'),
  tool('ysh-ify', 'rewrite a bash script towards YSH'),
  tool('deps', 'list the commands and files that a script needs'),
  tool('bundle', 'make one executable from a script'),
  tool('lsp', 'serve an editor over the Language Server Protocol'),
  tool('doc', 'build a manual from Markdown and run its examples'),
];

/** These run on the shell's engine too, and are listed by name alone. */
export const utilityApplets: readonly string[] = [...utilityNames, '[', 'echo', 'printf'].sort();
