import { type Project, projectOf, runOf } from '../../api/project.ts';
import { Refusal } from '../../api/refusal.ts';
import { ScriptRun } from '../../api/script-run.ts';
import { exportItems } from '../../edit/export-items.ts';
import { styleOf } from '../../edit/style.ts';
import { nextToken } from '../../edit/trivia.ts';
import { freshName, namesInUse } from '../../names/fresh.ts';
import { referencesNamed } from '../../names/scope.ts';
import { toIdentifier, whyInvalidName } from '../../names/validity.ts';
import { hasErrors } from '../../plan/diagnostic.ts';
import { Draft } from '../../plan/draft.ts';
import { contentsAfter, type Plan } from '../../plan/plan.ts';
import { isSourcePath } from '../../syntax/languages.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { TextEdit } from '../../text/edits.ts';
import type { MoveStep } from '../step.ts';
import { folderOfStep, parseTarget, pathFrom } from '../target.ts';
import { moveDeclaration } from './declaration.ts';
import { stemOf } from './specifiers.ts';

/**
 * `export default () => {}` and `exports.fee = () => {}` declare nothing. Such an export is first given a declaration,
 * which is then moved. Gives whether the step's target is one of them.
 */
export function moveUndeclared(project: Project, step: MoveStep): boolean {
  const run = runOf(project);
  const folder = folderOfStep(project);
  const { path, names } = parseTarget(step.move, folder);
  const to = pathFrom(folder, step.to);
  if (names?.length !== 1 || path === to || !project.has(path) || !isSourcePath(path)) return false;
  const { source } = run.open(path);
  const item = exportItems(source).find(({ name, local }) => name === names[0] && !local);
  const stem = stemOf(to);
  const there = run.graph.source(to);
  const taken = new Set(there && !there.problem ? namesInUse(there) : []);
  const name = names[0] === 'default' ? freshName(source, toIdentifier(stem), taken) : names[0]!;
  const isFree =
    !whyInvalidName(name) &&
    !source.semantics.rootScope.find(name) &&
    referencesNamed(source, name).every(({ binding }) => binding);
  const edits = item && isFree ? editsThatDeclare(source, item.node, name) : [];
  if (edits.length === 0) return false;

  const naming = new ScriptRun(run.graph, run.options);
  naming.operations.edit(path, edits);
  const named = naming.plan();
  const moving = new ScriptRun(run.graph.after(contentsAfter(named.changes)), { ...run.options, sources: [] });
  const draft = new Draft();
  draft.add(named);
  try {
    moveDeclaration(projectOf(moving), { ...step, move: step.move.replace(/[^#]+$/, () => name) });
    draft.add(moving.plan());
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    draft.add(moving.refused(thrown));
  }
  adopt(project, draft.plan());
  return true;
}

function editsThatDeclare(source: Source, statement: Node, name: string): TextEdit[] {
  const value =
    statement.type === 'ExportDefaultDeclaration'
      ? statement.declaration
      : statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression'
        ? statement.expression.right
        : undefined;
  if (!value || isNode(value, 'AssignmentExpression', 'TSDeclareFunction', 'Identifier')) return [];
  if (value.type === 'FunctionDeclaration' || value.type === 'ClassDeclaration') {
    const from = nextToken(source, (value.type === 'ClassDeclaration' && value.decorators.at(-1)?.end) || value.start);
    const end = from + /^[^]*?\b(?:function(?:\s*\*)?|class)/.exec(source.text.slice(from, value.end))![0].length;
    return [{ start: end, end: end + Number(source.text.startsWith(' (', end)), text: ` ${name}` }];
  }
  const head = source.text.slice(statement.start, value.start).trimEnd();
  const semicolon = source.text[statement.end - 1] === ';' ? ';' : '';
  const end = source.text.slice(statement.end).search(/\r?\n|$/) + statement.end;
  const after = /^\s*(?:\/\/.*)?$/.test(source.text.slice(statement.end, end)) ? end : statement.end;
  return [
    { start: statement.start, end: statement.start + head.length, text: `const ${name} =` },
    { start: after, end: after, text: `${styleOf(source).newline}${head} ${name}${semicolon}` },
  ];
}

/** Makes the edits of a plan as those of the refactoring under way. */
function adopt(project: Project, { changes, diagnostics }: Plan): void {
  const run = runOf(project);
  if (hasErrors(diagnostics)) throw new Refusal(diagnostics);
  for (const diagnostic of diagnostics) run.report(diagnostic);
  for (const change of changes) {
    if (change.kind === 'create') project.create(change.path, change.text);
    else if (change.kind === 'edit') {
      run
        .open(change.path)
        .alwaysEdit((editor) => change.edits.forEach((edit) => editor.replaceRange(edit, edit.text)));
    }
  }
}
