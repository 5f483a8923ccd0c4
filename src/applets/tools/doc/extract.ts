// `doc extract`: the code of a page, without prompts or output.
import { fenceInfo, tokensOf } from './page.ts';
import { findSources, readPages } from './pages.ts';
import { readSession } from './sessions.ts';

export function extract(source: string, wanted: string | undefined): void {
  for (const page of readPages(findSources(source), [])) {
    for (const token of tokensOf(page)) {
      if (token.type !== 'fence' && token.type !== 'code_block') continue;
      const session = readSession(token);
      const language =
        session?.shell ?? (fenceInfo(token).language || page.meta.default_highlighter);
      if (session?.hidden || (wanted === undefined ? language === 'none' : language !== wanted))
        continue;
      const commands = session?.steps.flatMap(({ command }) =>
        command === null ? [] : `${command}\n`,
      );
      process.stdout.write(commands?.join('') ?? token.content);
    }
  }
}
