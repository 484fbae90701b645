/**
 * Reads the formats of other tools' settings that need a large library: Lua, TOML and YAML. This is a bundle of its
 * own, which `settings-host.ts` loads only for a project that has such a file.
 */
import { load, YAMLException } from 'js-yaml';
import { parse, TomlError } from 'smol-toml';
import { isTable, type Parsed } from '../../../check/settings/host.ts';
import { toData } from './data.ts';
import { type Attempt, salvage } from './salvage.ts';

export { evaluateLuacheckrc } from './luacheckrc.ts';

/** A table's header or a key, at the left margin. */
const TOML_ENTRY = /^(?:\[\[?[\w"']|[\w"'.-]+\s*=)/;
/** A key at the top, or one level below it, where a standard library has its globals. */
const YAML_ENTRY = /^ {0,2}[\w"'*]/;

function attemptOf(value: unknown): Attempt {
  const data = toData(value);
  return isTable(data) ? { data } : { fault: { message: 'the settings must be a table' } };
}

function attemptToml(text: string): Attempt {
  try {
    return attemptOf(parse(text));
  } catch (error) {
    const { line, column } = error instanceof TomlError ? error : ({} as Partial<TomlError>);
    const [reason] = (error as Error).message.replace(/^Invalid TOML document: /, '').split('\n', 1);
    return { fault: { line, column, message: `invalid TOML: ${reason}` } };
  }
}

function attemptYaml(text: string): Attempt {
  // The library refuses a text without a document.
  if (!/^[ \t]*[^\s#]/m.test(text)) return { data: new Map() };
  try {
    // `json` lets a key be repeated, as selene does.
    return attemptOf(load(text, { json: true }) ?? {});
  } catch (error) {
    if (!(error instanceof YAMLException))
      return { fault: { message: `invalid YAML: ${(error as Error).message}` } };
    const place = error.mark && { line: error.mark.line + 1, column: error.mark.column + 1 };
    return { fault: { ...place, message: `invalid YAML: ${error.reason}` } };
  }
}

export function parseToml(text: string): Parsed {
  return salvage(text, {
    entryStart: TOML_ENTRY,
    attempt: attemptToml,
    isSound: (entry) => !attemptToml(entry).fault,
  });
}

export function parseYaml(text: string): Parsed {
  return salvage(text, {
    entryStart: YAML_ENTRY,
    attempt: attemptYaml,
    isSound: (entry) => !attemptYaml(entry).fault,
  });
}
