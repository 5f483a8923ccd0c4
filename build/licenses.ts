// Gathers the licences of all that is in the executable, which carries them and prints them.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { BuildError, root } from './workspace.ts';

/** Where Debian, Fedora and Arch keep the licences of the libraries that are linked in. */
const systemLicences = {
  'glibc: the LGPL': [
    '/usr/share/common-licenses/LGPL-2.1',
    '/usr/share/licenses/glibc/COPYING.LIB',
    '/usr/share/licenses/spdx/LGPL-2.1-or-later.txt',
  ],
  'glibc: notices': ['/usr/share/doc/libc6/copyright', '/usr/share/licenses/glibc/LICENSES'],
  'libstdc++ and libgcc': [
    '/usr/share/doc/libstdc++6/copyright',
    '/usr/share/licenses/libgcc/COPYING.RUNTIME',
    '/usr/share/licenses/gcc-libs/RUNTIME.LIBRARY.EXCEPTION',
  ],
};

/**
 * The whole text. `inputs` names the bundled files, one to a line. A build for one's own use goes
 * on if the system lacks a text, but a release must be complete.
 */
export function licenceText(inputs: string, isRelease: boolean): string {
  const read = (path: string): string => fs.readFileSync(path, 'utf8');
  const system = Object.entries(systemLicences).map(([title, places]) => {
    const found = places.find((place) => fs.existsSync(place));
    if (!found && isRelease)
      throw new BuildError(`cannot find ${title}; looked at ${places.join(', ')}`);
    return `==== ${title}\n\n${found ? read(found) : 'See <https://www.gnu.org/licenses/>.\n'}`;
  });
  const packages = new Set(
    inputs.match(/(?<=^|[ :])node_modules\/(\S*\/node_modules\/)?(@[^/\s]+\/)?[^/\s]+/gm),
  );
  return [
    read(join(root, 'build/third-party.md')),
    `==== oils-for-unix\n\n${read(join(root, 'LICENSE'))}`,
    licenceOf(dirname(dirname(process.execPath))),
    ...[...packages].sort().map((folder) => licenceOf(join(root, folder))),
    ...system,
  ].join('\n');
}

export function licenceOf(folder: string): string {
  const { name, version, license, main } = manifest(folder);
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(join(folder, file), 'utf8'));
  if (texts.length === 0) texts.push(bannerOf(join(folder, main)));
  return [`==== ${name} ${version} (${license})`, ...texts, ''].join('\n\n');
}

/** A package with no licence file may state its copyright at the top of its code. */
function bannerOf(path: string): string {
  return /^\/\*!([^]*?)\*\//.exec(fs.readFileSync(path, 'utf8'))?.[1].trim() ?? '';
}

export function manifest(folder: string): Record<'name' | 'version' | 'license' | 'main', string> {
  return JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
}
