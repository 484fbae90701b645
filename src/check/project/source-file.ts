/** What a project keeps of one file. Declarations and findings stay; the tree stays only while someone holds it. */
import { parse, type ParseResult } from '../../syntax/parse.ts';
import { editBetween, reparse, reuseFunctions } from '../../syntax/reparse.ts';
import { Source } from '../../syntax/source.ts';
import type { Declarations } from '../declarations/declarations.ts';
import type { Sites } from '../declarations/sites.ts';
import { BodyCache } from '../inference/body-cache.ts';
import type { Reads } from '../project-index/memo.ts';
import { mentionsIn } from '../project-index/mentions.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import type { FileSettings } from '../settings/file-settings.ts';
import type { RatedFinding } from './check-file.ts';
import { type PreparedFile, prepareFile } from './prepare.ts';

/** Each edit gives its new names new ids, and passes keep arrays by id. A whole parse starts them afresh. */
const MAX_PARTIAL_PARSES = 500;

/** A file's findings, with what they rest on. */
export interface Report {
  readonly findings: readonly RatedFinding[];
  readonly index: ProjectIndex;
  /** Absent if they were not recorded. */
  readonly reads: readonly Reads[] | undefined;
  /** The project's count of changed declarations when the findings were last known to hold. */
  verifiedAt: number;
}

export class SourceFile {
  /** These three are known once it has been parsed. */
  declarations: Declarations | undefined;
  sites: Sites | undefined;
  settings: FileSettings | undefined;
  report: Report | undefined;
  /** The tree and what was made from it. */
  prepared: PreparedFile | undefined;
  /** The results of its bodies, which are for one index. */
  private bodies: { readonly cache: BodyCache; readonly index: ProjectIndex } | undefined;
  private knownMentions: Int32Array | undefined;
  private partialParses = 0;

  /** `text` is absent if the file cannot be read. */
  constructor(
    readonly path: string,
    public text: string | undefined,
  ) {}

  get mentions(): Int32Array {
    return (this.knownMentions ??= mentionsIn(this.text ?? ''));
  }

  /** The caller decides whether to keep the result in `prepared`. */
  prepare(text: string, settings: FileSettings): PreparedFile {
    return this.adopt(prepareFile(this.path, new Source(text), settings));
  }

  bodyCacheFor(index: ProjectIndex): BodyCache {
    if (this.bodies?.index !== index) this.bodies = { cache: new BodyCache(), index };
    return this.bodies.cache;
  }

  dropTree(): void {
    this.prepared = this.bodies = undefined;
  }

  /** Takes a new text. With a tree at hand, only what the edit touches is parsed again. */
  edit(text: string | undefined, settings: FileSettings): void {
    const former = this.prepared;
    this.text = text;
    this.declarations =
      this.sites =
      this.settings =
      this.report =
      this.knownMentions =
      this.prepared =
        undefined;
    const isPlain = former !== undefined && former.kind !== 'binary' && former.dialectFindings === undefined;
    if (!isPlain || text === undefined || former.settings.fingerprint !== settings.fingerprint)
      return this.dropTree();
    const source = new Source(text);
    const prepared = (this.prepared = this.adopt(
      prepareFile(this.path, source, settings, this.parseAgain(former, source)),
    ));
    const describe = ({ environment }: PreparedFile): string =>
      JSON.stringify([environment.presets, [...environment.globals], [...environment.readOnlyGlobals]]);
    // Bodies do not record what the file's own comments declare.
    if (describe(prepared) !== describe(former) || prepared.kind !== former.kind) this.bodies = undefined;
  }

  private parseAgain({ file }: PreparedFile, source: Source): ParseResult {
    const edit = editBetween(file.source.text, source.text);
    const canBePartial = !file.hasSyntaxErrors && ++this.partialParses < MAX_PARTIAL_PARSES;
    const edited = canBePartial ? reparse(file.chunk, file.source, source, edit) : undefined;
    this.bodies?.cache.noteEdit(edit, edited);
    if (edited !== undefined) return { chunk: file.chunk, diagnostics: [] };
    this.partialParses = 0;
    const parsed = parse(source, { keepsComments: true });
    reuseFunctions(file.chunk, parsed.chunk, edit);
    return parsed;
  }

  private adopt(prepared: PreparedFile): PreparedFile {
    this.declarations = prepared.outline.declarations;
    this.sites = prepared.outline.survey.sites;
    this.settings = prepared.settings;
    return prepared;
  }
}
