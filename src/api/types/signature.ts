/** One way to call a function. Types are as the compiler prints them. */
export interface Signature {
  parameters: { name: string; type: string; optional: boolean; rest: boolean }[];
  returns: string;
}
