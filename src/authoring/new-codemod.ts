import { mkdirSync, readdirSync, existsSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { Codemod } from '../codemod/codemod.ts';
import { validCodemod } from '../codemod/find-codemods.ts';
import { prepareCodemod } from '../codemod/prepare.ts';
import type { Place } from '../plan/diagnostic.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { type Context, ignoring } from '../runner/context.ts';
import { planCodemods } from '../runner/stages.ts';
import { codemodText, type Language, starterCodemod } from './codemod-text.ts';
import { draftFromDiff } from './draft-from-diff.ts';

export interface NewCodemodRequest {
  name: string;
  language: Language;
  fromDiff: boolean;
  dry: boolean;
}

export interface NewCodemod {
  /** From the repository's root. */
  file: string;
  text: string;
  written: boolean;
  /** Whether the config lists its folder, so that the hook will run it. */
  active: boolean;
  /** For a codemod that was drafted from edits. */
  draft?: { edits: number; rules: number; leftOut: Place[]; otherPlaces: number; otherFiles: number };
}

export async function newCodemod(
  context: Context,
  { name, language, fromDiff, dry }: NewCodemodRequest,
): Promise<NewCodemod> {
  if (!/^[a-z\d][\w-]*$/i.test(name)) {
    throw new RegraftError(
      `\`${name}\` cannot be the name of a new codemod.`,
      'Use letters, digits and dashes, as in `use-charge`.',
    );
  }
  const { config, root } = context;
  const listed = (config.codemods ?? []).map((entry) => (typeof entry === 'string' ? entry : entry.use));
  const takesAllInFolder = new RegExp(`^[\\w./-]+/(?:\\*\\*/)?\\*(?:\\*|\\.${language})?$|^(?:\\./)?codemods/?$`);
  const glob = listed.find((entry) => takesAllInFolder.test(entry));
  const file = posix.join(config.folder, glob?.replace(/\/\*.*/, '') ?? 'codemods', `${name}.${language}`);
  const folder = dirname(join(root, file));
  const twin = existsSync(folder)
    ? readdirSync(folder).find((entry) => entry.replace(/\.\w+$/, '') === name)
    : undefined;
  if (twin)
    throw new RegraftError(
      `${posix.join(posix.dirname(file), twin)} exists already.`,
      'Choose another name, or delete it.',
    );

  const drafted = fromDiff ? draftFromDiff(context, name) : undefined;
  const codemod = await validCodemod(drafted?.codemod ?? starterCodemod(name), file);
  const draft = drafted && {
    edits: drafted.edits,
    rules: codemod.rules!.length,
    leftOut: drafted.leftOut,
    ...(await otherMatches(context, codemod)),
  };
  const text = codemodText(drafted?.codemod ?? starterCodemod(name), language);
  try {
    if (!dry) mkdirSync(folder, { recursive: true });
    if (!dry) writeFileSync(join(root, file), text, { flag: 'wx' });
  } catch (error) {
    throw new RegraftError(`${file} could not be written: ${messageOf(error)}`);
  }
  return { file, text, written: !dry, active: glob !== undefined, ...(draft && { draft }) };
}

/** The places in the whole work tree that the codemod would change, or would if it could do so safely. */
async function otherMatches(
  context: Context,
  definition: Codemod,
): Promise<{ otherPlaces: number; otherFiles: number }> {
  const { loader, config, graph } = context;
  const origin = { kind: 'data', definition, file: undefined } as const;
  const engine = context.engineFor([
    await prepareCodemod(loader, { origin, use: { folder: config.folder, confined: true } }),
  ]);
  const isIgnored = ignoring([config.ignore ?? []].flat(), config.folder);
  try {
    const { plan } = await planCodemods(
      engine,
      graph.modules().filter((path) => !isIgnored(path)),
    );
    const places = [...plan.rewrites, ...plan.diagnostics.filter(({ codemod }) => codemod === definition.name)];
    return { otherPlaces: places.length, otherFiles: new Set(places.map(({ file }) => file)).size };
  } finally {
    engine.pool.close();
  }
}
