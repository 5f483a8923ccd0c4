import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { settingsIn } from '../../../lang/tools/analysis/directives.ts';

/** The checks that the nearest .shellcheckrc above an absolute path disables. */
export function disabledFor(path: string): string[] {
  const directory = dirname(path);
  const file = ['.shellcheckrc', 'shellcheckrc']
    .map((name) => join(directory, name))
    .find(existsSync);
  if (file === undefined) return directory === '/' ? [] : disabledFor(directory);
  const settings = readFileSync(file, 'utf8').split('\n').flatMap(settingsIn);
  return settings.flatMap(({ key, value }) => (key === 'disable' ? value.split(',') : []));
}
