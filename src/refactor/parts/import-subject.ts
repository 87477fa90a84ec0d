import { isBuiltin } from 'node:module';
import { type ImportedName, importedNames } from '../../api/imported-names.ts';
import { isFunction } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import { exportItems } from '../../edit/export-items.ts';
import { isTopLevel } from '../../names/scope.ts';
import { isSourcePath } from '../../syntax/languages.ts';
import type { Node } from '../../syntax/nodes.ts';
import { AlreadyDone } from '../already-done.ts';
import { receiverUsesIn } from '../flow/receivers.ts';
import { isCallee, withoutWrappers } from '../flow/wrappers.ts';
import { folderOfStep, parseTarget } from '../target.ts';
import { ownExportUses } from './all-uses.ts';
import { evalsIn, refuseBlindSpots } from './blind-spots.ts';
import { functionOf } from './callable.ts';
import {
  declaredHere,
  note,
  quote,
  refuse,
  type Site,
  sourceOf,
  type Subject,
  subjectOf,
  subjectUnlessGone,
} from './site.ts';

/** A name that `import` or `require` declares. */
export interface ImportSubject extends Subject {
  imported: ImportedName;
  /** The file that it comes from, or else its specifier. */
  from: string;
}

/** Refuses an import that cannot be written in another form. */
export function importAt(project: Project, target: string, force: boolean | undefined): ImportSubject {
  const subject = subjectUnlessGone(project, target, { keepImport: true });
  const { file, source, binding, label } = subject;
  const { path } = parseTarget(target, folderOfStep(project));
  const imported = importedNames(source).find(({ local }) => local === binding);
  if (!imported || file.path !== path) throw new AlreadyDone(`${label} is not a name that ${path} imports.`);
  const statement = source.parentOf(imported.item);
  const [attribute] = statement?.type === 'ImportDeclaration' ? statement.attributes : [];
  if (attribute)
    refuse(
      { file, node: attribute },
      'cannot-follow',
      'Another form of this import would lose this attribute.',
      declaredHere(subject),
    );
  if (!isTopLevel(source, binding)) {
    const message = `${label} is required only when this code runs, and would be when the file is loaded.`;
    refuse(subject, 'side-effect', message, note({ file, node: binding.scope.node }, 'it is inside this'));
  }
  const spots = evalsIn(file, source.program).map((range) => ({ file, range, reason: '`eval` can see it' }));
  refuseBlindSpots(subject, spots, force);
  return { ...subject, imported, from: project.resolve(imported.specifier, file.path) ?? imported.specifier };
}

/**
 * Refuses a use at which `fee` and `money.fee` differ: a call gives only the second a `this`, and of CommonJS the first
 * is a copy.
 */
export function refuseOtherMeaning(project: Project, subject: ImportSubject, name: string, use: Node): void {
  const { file, source, imported, from } = subject;
  const site = { file, node: use };
  const hint = 'If that makes no difference, use --force.';
  const origin = project.has(from) ? project.originOf({ from, name }) : undefined;
  if (!origin || !project.has(origin.from) || !isSourcePath(origin.from)) {
    // What a package puts in `module.exports` may be an object with methods.
    const losesReceiver = imported.isCommonJs && imported.name === '*' && !isBuiltin(from) && isCallee(source, use);
    if (losesReceiver)
      refuse(
        site,
        'cannot-follow',
        `${quote(site)} may be a method, and would lose its \`this\`.`,
        declaredHere(subject),
        hint,
      );
    return;
  }
  const home = project.file(origin.from);
  const receiver = isCallee(source, use) && receiverOfExport(home, origin.name);
  if (receiver) {
    const other = note({ file: home, node: receiver }, 'it uses `this` here');
    refuse(site, 'cannot-follow', `${quote(site)} would be called with another \`this\`.`, other, hint);
  }
  const writes = imported.isCommonJs ? ownExportUses(home, origin.name).filter(({ isWrite }) => isWrite) : [];
  const first = exportItems(sourceOf(home)).find((item) => item.name === origin.name)?.node;
  const later = writes.find(({ node }) => node.start !== first?.start);
  if (later) {
    const other = note({ file: home, node: later.node }, 'it is set here');
    refuse(site, 'side-effect', `\`${name}\` may change, which a member shows and a copy of it does not.`, other, hint);
  }
}

/** A `this` in an exported function. */
function receiverOfExport(file: Site['file'], name: string): Node | undefined {
  const source = sourceOf(file);
  const item = exportItems(source).findLast((each) => each.name === name);
  const value = item && (item.local ? functionOf(subjectOf(file, item.local)) : exportedValue(item.node));
  if (!isFunction(value) || value.type === 'ArrowFunctionExpression' || !value.body) return undefined;
  return receiverUsesIn(source, [...value.params, value.body]).find(({ type }) => type === 'ThisExpression');
}

/** The expression or declaration that an export without a local name gives. */
export function exportedValue(item: Node): Node | undefined {
  if (item.type === 'Property') return withoutWrappers(item.value);
  if (item.type === 'ExportDefaultDeclaration') return withoutWrappers(item.declaration);
  const assignment = item.type === 'ExpressionStatement' ? item.expression : undefined;
  return assignment?.type === 'AssignmentExpression' ? withoutWrappers(assignment.right) : undefined;
}
