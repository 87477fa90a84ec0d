import { BUILT_INS } from '../../codemods/index.ts';
import type { AnyCodemod } from './codemod.ts';
import type { PreparedCodemod } from './prepare.ts';

/** What `regraft list` says of a codemod. */
export interface Listed {
  name: string;
  description: string;
  /** Absent for a built-in. */
  file?: string | undefined;
  options: { name: string; value?: unknown; description?: string | undefined }[];
}

export interface Catalogue {
  /** In the order in which they run. */
  active: Listed[];
  builtIn: Listed[];
}

export async function catalogue(active: readonly PreparedCodemod[]): Promise<Catalogue> {
  return {
    active: active.map(({ definition, options, recipe: { origin } }) => ({
      ...listed(definition, options),
      file: 'file' in origin ? origin.file?.name : undefined,
    })),
    builtIn: await Promise.all(Object.values(BUILT_INS).map(async (load) => listed((await load()).default, {}))),
  };
}

function listed(
  { name, description, message, options = {} }: AnyCodemod,
  values: Readonly<Record<string, unknown>>,
): Listed {
  return {
    name,
    description: description ?? message ?? '',
    options: Object.entries(options).map(([key, spec]) => ({
      name: key,
      value: values[key] ?? spec.default,
      description: spec.description,
    })),
  };
}
