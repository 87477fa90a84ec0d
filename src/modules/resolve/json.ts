import { readText, type Snapshot } from '../../snapshot/snapshot.ts';

export type JsonObject = Readonly<Record<string, unknown>>;

const STRING = String.raw`("(?:[^"\\]|\\.)*")`;
const COMMENTS = new RegExp(String.raw`${STRING}|\/\/.*|\/\*[^]*?\*\/`, 'g');
const TRAILING_COMMAS = new RegExp(String.raw`${STRING}|,(?=\s*[}\]])`, 'g');

/** Reads JSON that may have comments and trailing commas. A file that is not such an object counts as empty. */
export function readJsonObject(snapshot: Snapshot, path: string): JsonObject | undefined {
  const text = readText(snapshot, path)?.text;
  if (text === undefined) return undefined;
  return objectIn(parse(text) ?? parse(text.replace(COMMENTS, '$1').replace(TRAILING_COMMAS, '$1')));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function objectIn(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};
}

/** A string, or the strings of a list. */
export function stringsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

/** Every string at any depth. */
export function leavesOf(value: unknown): string[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leavesOf) : stringsIn(value);
}
