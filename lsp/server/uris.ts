/** Between the client's URIs and the project's paths. */
import { URI } from 'vscode-uri';

/** Nothing for a URI that names no file. A drive letter is a capital, as in the paths that Windows gives. */
export function pathOfUri(uri: string): string | undefined {
  if (!/^file:/i.test(uri)) return undefined;
  const { authority, path } = URI.parse(uri);
  const trimmed = path.replace(/(?<=[^:/])\/+$/, '');
  if (authority !== '' && authority !== 'localhost') return `//${authority}${trimmed}`;
  return trimmed.replace(/^\/([a-z]):/i, (_match, drive: string) => `${drive.toUpperCase()}:`);
}

export function uriOfPath(path: string): string {
  return URI.file(path).toString();
}

/** Keeps the client's spelling of the folder, which may lead through a link. */
export function uriBelow(folderUri: string, relativePath: string): string {
  return `${folderUri.replace(/\/$/, '')}/${relativePath.split('/').map(encodeURIComponent).join('/')}`;
}
