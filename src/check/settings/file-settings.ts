/** What the layers that cover a file come to. */
import { CATALOGUE, isLoadError } from '../catalogue.ts';
import type { Finding } from '../finding.ts';
import { compileIgnoreRule } from './ignore-rules.ts';
import { type GlobalDefinitions, namesIn, type Options, type SeveritySetting } from './layer.ts';

export interface FileSettings {
  /** Several dialects mean any one of them, and none means ravic's own language. A host implies LuaJIT. */
  readonly presets: readonly string[];
  /** A dotted name such as `table.pack` is here as it is. Its root is in one of the two sets, and no name is in both. */
  readonly globals: ReadonlySet<string>;
  readonly readOnlyGlobals: ReadonlySet<string>;
  /** Where an assignment may create a global on purpose. */
  readonly definesGlobals: GlobalDefinitions;
  readonly isStrict: boolean;
  /** Settings name a library that is not on this machine, so an unknown type or global may well be declared there. */
  readonly hasMissingLibraries: boolean;
  /** Equal for settings that have the same effect, even if they were read at different times. */
  readonly fingerprint: string;
  severityOf(finding: Finding): SeveritySetting;
}

function globalsIn(options: Options): Pick<FileSettings, 'globals' | 'readOnlyGlobals'> {
  const globals = namesIn(options.globals ?? []);
  const readOnlyGlobals = namesIn(options.readOnlyGlobals ?? []);
  for (const name of globals) readOnlyGlobals.delete(name);
  for (const names of [globals, readOnlyGlobals]) {
    for (const name of names) {
      const [root] = name.split('.', 1);
      if (!globals.has(root) && !readOnlyGlobals.has(root)) names.add(root);
    }
  }
  return { globals, readOnlyGlobals };
}

function severityRater({ severities = new Map(), ignore = [] }: Options): FileSettings['severityOf'] {
  const rules = ignore.map(compileIgnoreRule);
  return (finding) => {
    const { code, formerCodes = [] } = finding;
    if (isLoadError(code)) return 'error';
    if (rules.findLast((rule) => rule.matches(finding))?.silences) return 'off';
    const wasTurnedOff = formerCodes.some((former) => severities.get(former) === 'off');
    return severities.get(code) ?? (wasTurnedOff ? 'off' : (CATALOGUE.get(code)?.severity ?? 'error'));
  };
}

export function fileSettingsOf(options: Options, hasMissingLibraries: boolean): FileSettings {
  const { definesGlobals = 'nowhere', strict: isStrict = false, severities = [], ignore } = options;
  const presets = [...namesIn(options.presets ?? [])];
  const { globals, readOnlyGlobals } = globalsIn(options);
  const plain = { presets, definesGlobals, isStrict, hasMissingLibraries };
  const fingerprint = JSON.stringify([plain, [...globals], [...readOnlyGlobals], [...severities], ignore]);
  return { ...plain, globals, readOnlyGlobals, fingerprint, severityOf: severityRater(options) };
}
