import type { Command } from 'commander';
import { pathFromRoot } from '../../git/named-paths.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { paintFor } from '../../report/paint.ts';
import { answerLines, answerSummary, dotLines } from '../../report/xref.ts';
import { ignoring } from '../../runner/context.ts';
import type { Answer } from '../../xref/answer.ts';
import { ask, QUERIES, queryNamed } from '../../xref/ask.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { jsonResult } from '../json-result.ts';
import { withContext } from '../with-context.ts';

interface Flags extends Omit<CommonFlags, 'format'> {
  format: 'pretty' | 'json' | 'mermaid' | 'dot';
  transitive?: boolean;
  exitCode?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<query>', QUERIES.join(', '))
    .argument('[target]', 'a file or folder; for uses, file#name or file:line:column')
    .option('--transitive', 'for clients, servers and graph: at any remove')
    .option('--exit-code', 'exit 1 if anything is found');
  commonFlags(command, ['pretty', 'json', 'mermaid', 'dot']);
  addExamples(
    command,
    'regraft xref uses src/money.ts#fee',
    'regraft xref clients src/money.ts --transitive',
    'regraft xref graph src --format dot',
  );
  command.action((typedQuery: string, target: string | undefined, flags: Flags) => {
    const query = queryNamed(typedQuery);
    if (query !== 'graph' && (flags.format === 'mermaid' || flags.format === 'dot')) {
      throw new RegraftError(`--format ${flags.format} is for \`regraft xref graph\`.`);
    }
    return withContext(flags, {}, async ({ graph, repository, config, warm }) => {
      const matching = (globs: string | readonly string[] = []) => ignoring([globs].flat(), config.folder);
      const answer = await ask(
        { query, target, transitive: flags.transitive },
        {
          graph,
          pathOf: (typed) => pathFromRoot(repository, typed),
          warm: (paths) => warm(graph.snapshot, paths),
          isEntry: matching(config.entries),
          isIgnored: matching(config.ignore),
        },
      );
      print(answer, flags);
      if (flags.exitCode && answer.results.length > 0) process.exitCode = 1;
    });
  });
}

function print(answer: Answer, { format }: Flags): void {
  const write = (lines: readonly string[]): void =>
    void process.stdout.write(lines.map((line) => `${line}\n`).join(''));
  if (format === 'json') process.stdout.write(jsonResult({ written: false, changed: [], diagnostics: [], ...answer }));
  else if (format === 'dot' && answer.query === 'graph') write(dotLines(answer.results));
  else write(answerLines(answer, paintFor(process.stdout)));
  if (format === 'pretty' && answer.query !== 'graph') process.stderr.write(`${answerSummary(answer)}\n`);
}
