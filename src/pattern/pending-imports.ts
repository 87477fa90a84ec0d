export function addImport(_editor: unknown, _wanted: unknown): void {
  throw new Error('Imports cannot be added yet');
}

export function removeImport(_editor: unknown, _node: unknown): void {}
