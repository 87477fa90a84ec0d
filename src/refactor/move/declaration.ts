import { unwrapBinding } from '../../api/binding.ts';
import { insideOf } from '../../api/file.ts';
import { type Project, runOf } from '../../api/project.ts';
import { Editor } from '../../edit/editor.ts';
import { exportItems } from '../../edit/export-items.ts';
import { usesRequire } from '../../edit/import-statements.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { isTopLevel } from '../../names/scope.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { isComponentPath, isDeclarationPath, isSourcePath } from '../../syntax/languages.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import { Source } from '../../syntax/source.ts';
import { AlreadyDone } from '../already-done.ts';
import { Objections } from '../objections.ts';
import type { MoveStep } from '../step.ts';
import { bindingAt, folderOfStep, NoSuchTarget, parseTarget, pathFrom } from '../target.ts';
import { clearTheWay, objectToNames } from './arrival.ts';
import { cargoOf, movablePartsOf } from './cargo.ts';
import { updateClients } from './clients.ts';
import { addToModule, createModule, textOfCargo } from './delivery.ts';
import { depart } from './departure.ts';
import { LoadOrder } from './load-order.ts';
import { objectToLoading } from './loading.ts';
import type { Moving } from './moving.ts';
import { objectToKind, objectToLeaving } from './preconditions.ts';
import { updateSpecifiers } from './specifiers.ts';
import { sampleSpecifierOf, supplyCargo } from './supplies.ts';

/**
 * No assignment may cross between the two modules, the name must be free in the new one, and loading must neither fail
 * nor be seen to go in another order. Where a client cannot be led to the new module, the old one re-exports the name.
 */
export function moveDeclaration(project: Project, step: MoveStep): void {
  const run = runOf(project);
  const to = pathFrom(folderOfStep(project), step.to);
  const moving = prepare(project, step, to);
  const { cargo, objections, isNew } = moving;
  const { source } = cargo;
  const existing = isNew ? undefined : run.open(to);
  const home = existing?.source.program.body.length ? existing : undefined;
  objectToKind(moving, home?.source);
  objectToLeaving(moving);
  const cleared = home?.alwaysEdit((editor) => clearTheWay(moving, editor));
  if (existing) objectToNames(moving, existing.source, cleared?.leaving ?? new Set());
  objections.stopAtErrors();

  const after = isNew ? run.graph.after(new Map([[to, Buffer.alloc(0)]])) : run.graph;
  const relocation = { before: run.graph, after, files: new Map() };
  const copy = new Editor(source);
  updateSpecifiers(copy, relocation, { from: source.path, to }, cargo.parts);
  const { imports, exposed } = supplyCargo(moving, relocation, copy, home?.source, cleared?.leaving ?? new Set());
  const body = textOfCargo(moving, copy);
  const parsed = new Source(to, body);
  if (parsed.problem) {
    objections.refuse(
      source,
      cargo.parts[0]!,
      'syntax-error',
      `This would not parse in ${to}: ${parsed.problem.message}`,
    );
    objections.stopAtErrors();
  }
  if (home) home.alwaysEdit((editor) => addToModule(moving, editor, parsed, imports, cleared!.firstUse));
  else if (!existing) project.create(to, createModule(moving, body, imports));
  else {
    const { text } = existing.source;
    const added = `${/[^\n]$/.test(text) ? '\n' : ''}${createModule(moving, body, imports)}`;
    existing.alwaysEdit((editor) => editor.replaceRange({ start: text.length, end: text.length }, added));
  }

  const clients = updateClients(moving, after);
  const specifier = after.specifierFor(to, source.path, isNew ? sampleSpecifierOf(source) : undefined);
  const forwards = clients.needForwarding || cleared?.needsForwarding === true;
  run.open(source.path).alwaysEdit((editor) => depart(moving, editor, { specifier, forwards, exposed }));
  objectToLoading(moving, [source.path, to, ...clients.changed]);
  objections.settle();
}

function prepare(project: Project, step: MoveStep, to: string): Moving {
  const run = runOf(project);
  const { source, subject } = pendingSubject(project, step, to);
  if (
    !isSourcePath(to) ||
    isComponentPath(to) ||
    (isDeclarationPath(to) && subject.visibleIn('value') && source.dialect !== 'dts')
  ) {
    throw new RegraftError(
      `${step.to} is not a module that could have \`${subject.name}\`.`,
      'Name a file such as src/fees.ts.',
    );
  }
  const objections = new Objections(run, step.force);
  const declared = nameRange(subject.declarations[0]!);
  objections.subject.push({ ...source.placeOf(declared), message: `this would move to ${to}` });
  if (!isTopLevel(source, subject) || subject.has(BindingFlags.Import) || !movablePartsOf(source, subject)) {
    const isLocal = !isTopLevel(source, subject);
    const message = isLocal
      ? `\`${subject.name}\` is not declared at the top level.`
      : `\`${subject.name}\` has no declaration of its own.`;
    objections.refuse(
      source,
      declared,
      'cannot-follow',
      message,
      isLocal ? { hint: 'Use `regraft refactor lift --top` first.' } : {},
    );
    objections.stopAtErrors();
  }

  const isNew = !project.has(to);
  const cargo = cargoOf(run, source, subject);
  const staysDefault =
    (cargo.parts.some(({ type }) => type === 'ExportDefaultDeclaration') || isOnlyDefault(source, subject)) &&
    (isNew || !project.exportsOf(to).includes('default'));
  return {
    run,
    objections,
    order: new LoadOrder(run.graph, [source]),
    cargo,
    to,
    isNew,
    isCommonJs: usesRequire(source) ?? project.packageOf(source.path)?.manifest['type'] === 'commonjs',
    exportedAs: staysDefault ? 'default' : subject.name,
    movedNames: new Set(),
  };
}

/** Whether `export default fee` is the only export of a value that keeps still. */
function isOnlyDefault(source: Source, subject: Binding): boolean {
  const items = exportItems(source).filter(({ local }) => local === subject);
  const isPlain = items.length === 1 && items[0]!.node.type === 'ExportDefaultDeclaration';
  return isPlain && subject.visibleIn('value') && !subject.references.some(({ isWrite }) => isWrite);
}

function pendingSubject(project: Project, step: MoveStep, to: string): { source: Source; subject: Binding } {
  try {
    const { file, binding } = bindingAt(project, step.move);
    if (file.path === to) throw new AlreadyDone(`\`${binding.name}\` is declared in ${to} already.`);
    const { source } = insideOf(file);
    return { source, subject: unwrapBinding(source, binding) };
  } catch (thrown) {
    const name = parseTarget(step.move, folderOfStep(project)).names?.[0];
    const home = thrown instanceof NoSuchTarget && name !== undefined ? runOf(project).graph.source(to) : undefined;
    // A default export takes its own name to a module that has one already.
    const isThere =
      home && (name === 'default' || home.semantics.rootScope.find(name!) || project.exportsOf(to).includes(name!));
    if (!isThere) throw thrown;
    throw new AlreadyDone((thrown as Error).message, `It seems to have been moved to ${to} already.`);
  }
}
