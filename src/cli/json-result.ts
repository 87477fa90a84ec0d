/** What `--format json` prints for a command whose result is no plan. */
export function jsonResult(fields: object, replacer?: (key: string, value: unknown) => unknown): string {
  return `${JSON.stringify({ version: 1, ...fields }, replacer)}\n`;
}
