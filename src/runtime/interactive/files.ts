import { sys } from '../os/sys.ts';
import { readFile, readToEnd } from '../process/files.ts';

export function readRest(fd: number): string {
  const text = readToEnd(fd);
  return typeof text === 'string' ? text : '';
}

export function readText(path: string): string | null {
  const text = readFile(path);
  return typeof text === 'string' ? text : null;
}

export function namesIn(directory: string): string[] {
  const entries = sys.readdir(directory);
  return typeof entries === 'number' ? [] : entries.names.sort();
}
