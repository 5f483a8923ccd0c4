// The executable that is running: its embedded files, and copies of it.
import { attachPayload, readPayload } from './payload.ts';

interface Linked {
  _linkedBinding(name: 'payload'): { read(name: string): ArrayBuffer | undefined };
}

/** A file of the payload. `files/PATH` is what the shell reads as `sys.embedded(PATH)`. */
export function readEmbedded(name: string): Buffer | null {
  const data = (process as NodeJS.Process & Linked)._linkedBinding('payload').read(name);
  return data ? Buffer.from(data) : null;
}

/**
 * Writes a copy of this executable in which each of `files` is embedded under `bundle/`. If one is
 * manifest.json, the copy starts the shell engine whatever its name and arguments.
 */
export function writeExecutable(outPath: string, files: Map<string, Buffer>): void {
  const isUnused = (name: string): boolean => /^(tools\.|man\/|theme\/|applet\/)/.test(name);
  const payload = new Map([...readPayload(process.execPath)].filter(([name]) => !isUnused(name)));
  for (const [name, data] of files) payload.set(`files/bundle/${name}`, data);
  attachPayload(process.execPath, payload, outPath);
}

/** Whether `path` is a build of this program, and not a bundle or another program of its name. */
export function isOurExecutable(path: string): boolean {
  try {
    return readPayload(path).has('applet/osh');
  } catch {
    return false;
  }
}
