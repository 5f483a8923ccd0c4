import { sys } from '../os/sys.ts';
import { captureOutput } from '../process/capture.ts';
import { programAt, runProgram } from '../process/external.ts';
import { readFile } from '../process/files.ts';
import { searchPath, standardPath } from '../process/search.ts';
import type { ShellProcess } from '../process/shell-process.ts';

export interface User {
  name: string;
  uid: string;
  home: string;
  shell: string;
}

function parseUsers(table: string): User[] {
  const rows = table.split('\n').map((line) => line.split(':'));
  return rows
    .filter((row) => row.length === 7)
    .map(([name, , uid, , , home, shell]) => ({ name, uid, home, shell }));
}

export function localUsers(): User[] {
  const table = readFile('/etc/passwd');
  return typeof table === 'string' ? parseUsers(table) : [];
}

/** A static libc cannot ask LDAP and the like, but `getent` can. */
function remoteUsers(shell: ShellProcess, key: string): User[] {
  const getent = searchPath(shell, 'getent', standardPath);
  if (getent === null) return [];
  const program = programAt(shell, getent, ['getent', 'passwd', '--', key]);
  return parseUsers(captureOutput(shell, () => runProgram(shell, program, true)).output);
}

function lookUp(shell: ShellProcess, field: 'name' | 'uid', key: string): User | undefined {
  const matches = (user: User): boolean => user[field] === key;
  return localUsers().find(matches) ?? remoteUsers(shell, key).find(matches);
}

export function findUser(shell: ShellProcess, name: string): User | undefined {
  return /^[\w.@][\w.@$-]*$/.test(name) ? lookUp(shell, 'name', name) : undefined;
}

export function currentUser(shell: ShellProcess): User | undefined {
  return lookUp(shell, 'uid', `${sys.credentials()[0]}`);
}
