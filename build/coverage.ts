// Finds the code of the shell that no test reaches. The shell runs on bare V8, where the usual
// tools cannot look, so a special build marks each block as it runs.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { root, workFolder } from './workspace.ts';

const mostBlocks = 1 << 15;

/** Each process writes its marks as it ends or is replaced. */
const recorder = (folder: string): string => `
var reached = new Uint8Array(${mostBlocks});
for (const name of ['exit', 'exec']) {
  const call = nativeSys[name];
  nativeSys[name] = (...args) => {
    const fd = nativeSys.open(${JSON.stringify(`${folder}/`)} + nativeSys.random(), 0o2000101, 0o644);
    nativeSys.write(fd, nativeSys.textOf(reached, reached.length), 0);
    nativeSys.close(fd);
    return call(...args);
  };
}
`;

export class Coverage {
  /** The file and line of each block. */
  private readonly blocks: string[] = [];
  private readonly folder = mkdtempSync(join(tmpdir(), 'oils-coverage-'));

  /** Gives the code that must run before all else. */
  get prelude(): string {
    return recorder(this.folder);
  }

  /** Gives the source with a mark at the start of each block. */
  readonly instrument = (source: string, path: string): string => {
    const file = ts.createSourceFile(path, source, ts.ScriptTarget.Latest);
    const pieces: string[] = [];
    let done = 0;
    const visit = (node: ts.Node): void => {
      if (ts.isBlock(node)) {
        const { line } = file.getLineAndCharacterOfPosition(node.getStart(file));
        const index = this.blocks.push(`${relative(root, path)}:${line + 1}`) - 1;
        pieces.push(source.slice(done, node.statements.pos), `reached[${index}] = 1;`);
        done = node.statements.pos;
      }
      ts.forEachChild(node, visit);
    };
    visit(file);
    return pieces.join('') + source.slice(done);
  };

  /** Runs the tests on the special build, and writes down the blocks that none of them reached. */
  measure(testFiles: string[]): void {
    // Some tests run the shell as another user.
    chmodSync(this.folder, 0o777);
    spawnSync('npx', ['vitest', 'run', ...testFiles], { cwd: root, stdio: 'inherit' });
    const missed = new Set(this.blocks.keys());
    for (const name of readdirSync(this.folder)) {
      const marks = readFileSync(join(this.folder, name));
      for (const index of missed) if (marks[index] === 1) missed.delete(index);
    }
    rmSync(this.folder, { recursive: true });
    const report = join(workFolder, 'unreached.txt');
    writeFileSync(
      report,
      [...missed]
        .map((index) => `${this.blocks[index]}\n`)
        .sort()
        .join(''),
    );
    const { length } = this.blocks;
    console.log(
      `${length - missed.size} of ${length} blocks ran. ${relative(root, report)} lists the rest.`,
    );
  }
}
