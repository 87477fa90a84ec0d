import type { Origin } from '../modules/export-table.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { rangeOfName } from '../modules/read/reading.ts';
import { baseNameOf, folderOf } from '../modules/resolve/paths.ts';
import { outline } from '../modules/summarize.ts';
import type { Diagnostic, Related } from '../plan/diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { Link, Problem } from './problem.ts';

/** What a change took from a client, for a repair to go on. Paths are those from before the change. */
export type Lost =
  | { kind: 'file'; path: string; specifier: string }
  /** The client asks `module` for `name`, which led to `origin`. */
  | { kind: 'export'; module: string; name: string; origin: Origin };

export interface CheckDiagnostic extends Diagnostic {
  lost?: Lost;
}

/** The state that a change started from. */
export interface Past {
  graph: ModuleGraph;
  pathOf(path: string): string;
}

type Wording = Pick<CheckDiagnostic, 'message' | 'hint' | 'group' | 'lost'> & { related?: Related[] };

const LONGEST_EXCERPT = 2000;

/** Puts problems into words. It remembers what it has worked out, since many clients may miss the same thing. */
export class Describer {
  readonly #graph: ModuleGraph;
  readonly #past: Past | undefined;
  readonly #wordings = new Map<string, Wording>();

  constructor(graph: ModuleGraph, past?: Past) {
    this.#graph = graph;
    this.#past = past;
  }

  describe(problem: Problem, source: Source): Omit<CheckDiagnostic, 'severity'> {
    const place = source.placeOf(problem.range ?? { start: 0, end: 0 });
    const excerpt = source.lines.text(place.line);
    const { related = [], ...wording } = this.#word(problem, source);
    return {
      code: problem.code,
      ...place,
      ...wording,
      related,
      excerpt: excerpt.length > LONGEST_EXCERPT ? '' : excerpt,
    };
  }

  #word(problem: Problem, source: Source): Wording {
    const name = `\`${problem.subject}\``;
    switch (problem.cause) {
      case 'no-file':
        return this.#missingFile(problem);
      case 'no-name': {
        const key = `${problem.module}#${problem.subject}`;
        if (!this.#wordings.has(key)) this.#wordings.set(key, { ...this.#missingName(problem), group: key });
        return this.#wordings.get(key)!;
      }
      case 'no-type':
        return {
          message: `${problem.module} exports no ${problem.wanted} named ${name}, though it is used as one.`,
          related: placeOfExport(this.#graph, problem.origin, `this ${name} is not a ${problem.wanted}`),
          group: `${problem.origin.path}#${problem.origin.name}`,
        };
      case 'only-a-type':
        return {
          message: `${name} is only a type, but is used as a value.`,
          related: placeOfExport(this.#graph, problem.origin, `${name} is declared here`),
          group: `${problem.origin.path}#${problem.origin.name}`,
        };
      case 'exported-as-type':
        return {
          message: `${name} is used as a value, but ${problem.by} exports it with \`export type\`.`,
          related: placeOfExport(this.#graph, { path: problem.by, name: problem.subject }, `${name} is exported here`),
          hint: 'Export it without `type`.',
          group: `${problem.by}#${problem.subject}`,
        };
      case 'imported-as-type':
        return {
          message: `\`${source.textOf(problem.range!)}\` is used as a value, but is imported with \`type\`.`,
          hint: 'Import it without `type`.',
        };
      case 'type-as-value':
        return {
          message: `${name} is only a type, but is used as a value.`,
          related: placeOfDeclaration(source, problem.subject, 'is'),
        };
      case 'two-origins':
        return {
          message: `${name} is ambiguous: ${problem.module} gets it by \`export *\` from both ${problem.origins.map(({ path }) => path).join(' and ')}.`,
          related: problem.origins.flatMap((origin) => placeOfExport(this.#graph, origin, `one ${name} is here`)),
          hint: `Choose one with \`export { ${problem.subject} } from …\` in ${problem.module}.`,
          group: `${problem.module}#${problem.subject}`,
        };
      case 'exported-twice':
        return {
          message: `${name} is exported twice.`,
          related: relatedAt(source, problem.first, 'it is first exported here'),
        };
      case 'assigned-import':
      case 'assigned-member':
        return {
          message: `${name} is imported, and cannot be assigned to.`,
          related: problem.cause === 'assigned-import' ? placeOfDeclaration(source, problem.subject, 'is') : [],
          hint: 'Have its module export a function that sets it.',
        };
      case 'undeclared-export':
        return {
          message: `${name} is exported, but is not declared or imported.`,
          related: this.#formerDeclaration(problem),
        };
      case 'lost-declaration': {
        const near = nearestWord(
          problem.subject,
          source.semantics.bindings.map((binding) => binding.name),
        );
        return {
          message: `${name} is still in use, but is no longer declared or imported.`,
          related: this.#formerDeclaration(problem),
          hint: near
            ? `Did you mean \`${near}\`?`
            : `If it is now a global, say so with /* global ${problem.subject} */.`,
        };
      }
      case 'redeclared':
        return { message: `${name} is declared twice.`, related: placeOfDeclaration(source, problem.subject, 'is') };
      case 'syntax':
        return { message: /[.?]$/.test(problem.subject) ? problem.subject : `${problem.subject}.` };
    }
  }

  #formerDeclaration({ path, subject }: Problem): Related[] {
    const source = this.#past?.graph.source(this.#past.pathOf(path));
    return source && !source.problem ? placeOfDeclaration(source, subject, 'was') : [];
  }

  #missingFile({ path, subject, missing, formerly, onDisk, otherCase }: Problem & { cause: 'no-file' }): Wording {
    const [graph, cannot] = [this.#graph, `Cannot find \`${subject}\``];
    const common = {
      group: formerly ?? missing.tried[0] ?? subject,
      ...(formerly !== undefined && { lost: { kind: 'file', path: formerly, specifier: subject } as const }),
    };
    if (otherCase !== undefined) {
      const hint = `Write \`${graph.specifierFor(otherCase, path, subject)}\`: letter case counts on Linux.`;
      return { ...common, message: `${cannot}: it differs in letter case from ${otherCase}.`, hint };
    }
    if (onDisk !== undefined) {
      const quoted = /^[\w./@][\w./@-]*$/.test(onDisk) ? onDisk : `-- '${onDisk.replaceAll("'", `'\\''`)}'`;
      return {
        ...common,
        message: `${cannot}: ${onDisk} is on disk, but not in the commit.`,
        hint: `Run \`git add ${quoted}\`.`,
      };
    }
    if (missing.unlistedIn !== undefined)
      return { ...common, message: `${cannot}: ${missing.unlistedIn} does not list it.` };
    if (formerly !== undefined) {
      return {
        ...common,
        message: graph.snapshot.has(formerly)
          ? `${cannot}: it no longer leads to ${formerly}.`
          : `${cannot}: ${formerly} is gone.`,
      };
    }
    const near = nearFile(graph, missing.tried[0] ?? '');
    const hint = near !== undefined && near !== path && `Did you mean \`${graph.specifierFor(near, path, subject)}\`?`;
    return { ...common, message: `${cannot}.`, ...(hint && { hint }) };
  }

  #missingName({ module, subject }: Problem & Link): Wording {
    const { names } = this.#graph.exportsOf(module);
    const formerModule = this.#past?.pathOf(module) ?? module;
    const former = this.#past?.graph.resolveExport(formerModule, subject);
    const what = subject === 'default' ? 'a default export' : `an export named \`${subject}\``;
    const near = subject === 'default' ? undefined : nearestWord(subject, names);
    const source = this.#graph.source(module);
    const hidden = source && !source.problem && source.semantics.rootScope.find(subject);
    const asDefault = this.#graph
      .summary(module)
      .exports.some(({ name, local }) => name === 'default' && local === subject);
    const hint = asDefault
      ? `\`${subject}\` is its default export.`
      : hidden
        ? `${module} has a \`${subject}\`, but does not export it.`
        : near && `Did you mean \`${near}\`?`;
    if (former?.kind !== 'found') return { message: `${module} does not have ${what}.`, ...(hint && { hint }) };
    return {
      message: `${module} no longer has ${what}.`,
      related: placeOfExport(this.#past!.graph, former.origin, `\`${subject}\` was exported here`),
      ...(hint && { hint }),
      lost: { kind: 'export', module: formerModule, name: subject, origin: former.origin },
    };
  }
}

function relatedAt(source: Source, range: Range | undefined, message: string): Related[] {
  return range ? [{ ...source.placeOf(range), message }] : [];
}

function placeOfExport(graph: ModuleGraph, { path, name }: Pick<Origin, 'path' | 'name'>, message: string): Related[] {
  const source = graph.source(path);
  return source
    ? relatedAt(
        source,
        outline(source).exports.find((entry) => entry.name === name),
        message,
      )
    : [];
}

function placeOfDeclaration(source: Source, name: string, tense: 'is' | 'was'): Related[] {
  const { rootScope, bindings } = source.semantics;
  const binding = rootScope.find(name) ?? bindings.find((each) => each.name === name);
  const node = binding?.declarations[0];
  return relatedAt(
    source,
    node && rangeOfName(node),
    `\`${name}\` ${tense} ${binding?.import ? 'imported' : 'declared'} here`,
  );
}

/** A file of the same folder whose name is a slip away. */
function nearFile({ snapshot }: ModuleGraph, wanted: string): string | undefined {
  const [paths, folder] = [snapshot.paths(), folderOf(wanted)];
  const prefix = folder === '' ? '' : `${folder}/`;
  const stemOf = (path: string): string => baseNameOf(path).replace(/\.[cm]?[jt]sx?$/, '');
  const byStem = new Map<string, string>();
  const first = firstIndexWhere(paths, (path) => path >= prefix);
  for (const path of paths.slice(first, first + 2000)) if (folderOf(path) === folder) byStem.set(stemOf(path), path);
  return byStem.get(nearestWord(stemOf(wanted), byStem.keys()) ?? '/');
}
