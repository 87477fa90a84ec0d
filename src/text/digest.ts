/** The first hexadecimal digits of a text's SHA-256. */
export function digest(text: string, digits: number): string {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('hex').slice(0, digits);
}
