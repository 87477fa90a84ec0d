import { isDeclarationPath } from '../../syntax/languages.ts';

/** `a.d.ts` describes `a.js`. */
export function twinsOf(path: string): string[] {
  const [, stem, kind] = /^(.*?)(?:\.d)?\.([cm]?)(?:ts|jsx?)$/s.exec(path) ?? [];
  if (isDeclarationPath(path)) return [`${stem}.${kind}js`, `${stem}.${kind}jsx`];
  return /\.[cm]?jsx?$/.test(path) ? [`${stem}.d.${kind}ts`] : [];
}
