import { summarize } from '../modules/summarize.ts';
import { OPAQUE } from '../modules/summary.ts';
import { asPlainClient } from '../refactor/rename/plain-client.ts';
import { blobId } from '../snapshot/blob-id.ts';
import { admit } from '../syntax/admit.ts';
import { Source } from '../syntax/source.ts';
import { applyEdits } from '../text/edits.ts';
import { encodeText } from '../text/encoding.ts';
import { offsetsOfWord } from '../text/words.ts';
import type { InputFile } from './batch.ts';
import type { Job, ScoutReport } from './jobs.ts';
import type { Send } from './station.ts';

/** Does in one go what a rename and its check need of a client: its summary and its edits. */
export function scoutFile(
  { path, bytes }: InputFile,
  { from, to, known }: Job & { kind: 'scout' },
  send: Send,
): ScoutReport {
  const admitted = admit(path, bytes);
  if ('skipped' in admitted) return { path, summary: send(OPAQUE), found: undefined };
  const { text, encoding } = admitted;
  const isSilent = offsetsOfWord(text, from).length === 0;
  if (isSilent && known.has(path)) return { path, summary: undefined, found: 'silent' };

  const source = new Source(path, text, { sparse: true });
  const summary = known.has(path) ? undefined : send(summarize(source));
  const plain = isSilent ? undefined : asPlainClient(source, from, to);
  if (!plain) return { path, summary, found: isSilent ? 'silent' : undefined };
  return { path, summary, found: plain, idAfter: blobId(encodeText(applyEdits(text, plain.edits), encoding)) };
}
