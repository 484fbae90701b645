/** A file to mutate, with what the mutations need to know. It uses the parser, and nothing of the checker. */
import { parse } from '../../src/syntax/parse.ts';
import { Source } from '../../src/syntax/source.ts';
import type * as tree from '../../src/syntax/tree.ts';
import type { Resolution } from '../../src/types/resolution.ts';
import { resolve } from '../../src/types/resolve.ts';

type Node = tree.Expression | tree.Statement | tree.Block | tree.IfClause;
type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

export interface NamedFunction {
  /** As written: `f`, `M.f` or `M:f`. */
  readonly name: string;
  readonly definition: tree.FunctionBody;
  /** The `---` lines above it. */
  readonly comment: string;
}

export class Program {
  readonly source: Source;
  readonly resolution: Resolution;
  readonly functions: NamedFunction[];
  private readonly nodes = new Map<string, Node[]>();

  constructor(
    readonly path: string,
    readonly text: string,
    /** The files of its project. */
    private readonly project: readonly Program[],
  ) {
    this.source = new Source(text);
    const { chunk } = parse(this.source);
    this.resolution = resolve(chunk, this.source).resolution;
    const pending: unknown[] = [chunk];
    for (const value of pending) {
      if (typeof value !== 'object' || value === null) continue;
      if ('kind' in value) this.all((value as Node).kind).push(value as Node);
      for (const child of Object.values(value)) pending.push(child);
    }
    this.functions = [...this.all('LocalFunction'), ...this.all('FunctionDeclaration')].map((statement) => ({
      name: this.textOf(statement.kind === 'LocalFunction' ? statement.name : statement.target),
      definition: statement.definition,
      comment: this.commentAbove(statement),
    }));
  }

  all<Kind extends Node['kind']>(kind: Kind): NodeOf<Kind>[] {
    if (!this.nodes.has(kind)) this.nodes.set(kind, []);
    return this.nodes.get(kind) as NodeOf<Kind>[];
  }

  textOf({ start, end }: tree.Span): string {
    return this.text.slice(start, end);
  }

  private commentAbove({ start }: tree.Span): string {
    let comment = '';
    for (let line = this.source.lineAt(start) - 1; line > 0; line--) {
      const text = this.source.lineText(line).trim();
      if (!text.startsWith('---')) break;
      comment = `${text}\n${comment}`;
    }
    return comment;
  }

  /** Statements `local name = value` whose local is read, and keeps that value. */
  constants(): { statement: tree.Local; name: tree.Name; value: tree.Expression }[] {
    const names = this.all('Name');
    return this.all('Local').flatMap((statement) => {
      if (statement.bindings.length !== 1 || statement.values.length !== 1) return [];
      const { name } = statement.bindings[0];
      const variable = this.resolution.variableOf(name);
      const isRead = names.some((use) => use !== name && this.resolution.variableOf(use) === variable);
      return isRead && !variable?.isReassigned ? [{ statement, name, value: statement.values[0] }] : [];
    });
  }

  /** Calls with parentheses of a function that this file declares once. */
  ownCalls(): [tree.Call, NamedFunction][] {
    return this.all('Call').flatMap((call): [tree.Call, NamedFunction][] => {
      const targets = this.functions.filter(({ name }) => name === this.textOf(call.callee));
      return targets.length === 1 && this.text[call.end - 1] === ')' ? [[call, targets[0]]] : [];
    });
  }

  /** Calls with parentheses of `module.name`, where a required file of the project declares it. */
  moduleCalls(): [tree.Call, NamedFunction][] {
    return [...this.text.matchAll(/^local (\w+) = require[ (]*["']([\w.]+)["']\)?$/gm)].flatMap(
      ([, local, name]) => {
        const file = this.project.find(({ path }) => path.endsWith(`/${name.replaceAll('.', '/')}.lua`));
        const table = /^return (\w+)\s*$/m.exec(file?.text ?? '')?.[1];
        return this.all('Call').flatMap((call): [tree.Call, NamedFunction][] => {
          const { callee } = call;
          if (callee.kind !== 'Member' || this.textOf(callee.object) !== local) return [];
          const target = file?.functions.find((declared) => declared.name === `${table}.${callee.name.text}`);
          return target !== undefined && this.text[call.end - 1] === ')' ? [[call, target]] : [];
        });
      },
    );
  }
}
