/** The paths of `optionalLibraries`, which may differ from one machine to the next. */
import { resolvePath } from '../project/file-system.ts';
import { homeFolderOf, type SettingsHost } from './host.ts';

/** `$PWD` is among these because the tools that read it are started in the folder of their settings. */
const OWN_FOLDER = /^(?:\$?\{(?:workspaceFolder|(?:env:)?PWD)\}|\$PWD\b)/;
const VARIABLE = /\$\{(?:env:)?([^}]*)\}|\{env:([^}]*)\}|\$(\w+)/g;

/** Writes a path that starts with a name for the settings file's own folder as a relative one. */
export function withOwnFolder(written: string): string {
  return written.replaceAll('\\', '/').replace(OWN_FOLDER, '.');
}

/** Whether a path starts from the home folder or holds a variable. */
export function isOnThisMachineOnly(written: string): boolean {
  return /^~|\$|\{env:/.test(written);
}

/** Nothing if a variable is not set: without it, the rest of the path would lead somewhere else. */
export function expandPath(folder: string, written: string, host: SettingsHost): string | undefined {
  let isComplete = true;
  const filled = (value: string | undefined): string => {
    isComplete &&= Boolean(value);
    return value ?? '';
  };
  const path = withOwnFolder(written)
    .replace(VARIABLE, (_, braced?: string, prefixed?: string, bare?: string) =>
      filled(host.environmentVariable?.(braced ?? prefixed ?? bare ?? '')),
    )
    .replace(/^~(?=\/|$)/, () => filled(homeFolderOf(host)));
  return isComplete ? resolvePath(folder, path) : undefined;
}
