import { type File } from '../../api/file.ts';
import { whyInvalidName } from '../../names/validity.ts';
import { declarationConflicts } from '../../names/conflicts.ts';
import { describeConflict } from '../../names/describe-conflict.ts';
import type { Project } from '../../api/project.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Scope } from '../../syntax/semantics.ts';
import { Source } from '../../syntax/source.ts';
import { note, refuse, type Site, sourceOf } from './site.ts';

/** Code that the user gave as an argument. */
export interface TypedCode {
  source: Source;
  node: Node;
}

function parseInside(file: File, open: string, text: string, close: string, what: string): TypedCode {
  const source = new Source(file.path.replace(/\.\w+$/, '.js'), `${open}${text}${close}`, {
    dialect: sourceOf(file).dialect,
  });
  const [statement, more] = source.problem ? [] : source.program.body;
  if (statement?.type === 'ExpressionStatement' && !more) return { source, node: statement.expression };
  throw new RegraftError(`\`${text}\` is not ${what} that ${file.path} can hold.`, source.problem?.message);
}

export function parseExpression(file: File, text: string): TypedCode {
  const { source, node } = parseInside(file, '[', text, '\n]', 'an expression');
  const [only, more] = node.type === 'ArrayExpression' ? node.elements : [];
  if (only && !more && only.type !== 'SpreadElement') return { source, node: only };
  throw new RegraftError(`\`${text}\` is not one expression.`, `A string needs quotes of its own, as in "'text'".`);
}

export function parseParameter(file: File, text: string): TypedCode {
  const { source, node } = parseInside(file, '(function (', text, '\n) {})', 'a parameter');
  const inner = node.type === 'ParenthesizedExpression' ? node.expression : node;
  const [only, more] = inner.type === 'FunctionExpression' ? inner.params : [];
  if (only && !more) return { source, node: only };
  throw new RegraftError(`\`${text}\` is not one parameter.`);
}

export function refuseInvalidName(site: Site, name: string): void {
  const reason = whyInvalidName(name);
  if (reason) refuse(site, 'invalid-name', `${reason}.`, note(site, `this was to get the name \`${name}\``));
}

/** Refuses a name that cannot be newly declared in a scope and be used in place of `uses`. */
export function refuseConflicts(project: Project, site: Site, scope: Scope, name: string, uses: readonly Node[]): void {
  const source = sourceOf(site.file);
  const conflicts = declarationConflicts(source, scope, name, uses);
  if (conflicts.length > 0)
    project.refuse(conflicts.map((conflict) => describeConflict(source, conflict, name, site.node)));
}
