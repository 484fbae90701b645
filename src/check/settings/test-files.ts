/** The files that are tests by their name or their place, whatever the settings. */
import { nameOf, parentOf, pathBelow } from '../project/file-system.ts';

const TEST_FILE = /^test_|[_.](?:spec|test)\.\w+$/;
const TEST_FOLDERS = ['spec', 'test', 'tests'];

/** Outside any project, a far folder named `test` is more likely a scratch folder than a suite. */
export function isTestFile(path: string, top: string | undefined): boolean {
  const folders = (top === undefined ? path : (pathBelow(top, path) ?? '')).split('/').slice(0, -1);
  const isInSuite =
    top === undefined
      ? folders.includes('spec') || TEST_FOLDERS.includes(nameOf(parentOf(path)))
      : folders.some((name) => TEST_FOLDERS.includes(name));
  return isInSuite || TEST_FILE.test(nameOf(path));
}
