/** Installs the development dependencies unless they match the lock file. It must run on Node alone. */
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import process from 'node:process';
import { URL } from 'node:url';

const ROOT = new URL('..', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, ROOT), 'utf8'));
const { packages: locked } = readJson('package-lock.json');

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  const manifest = `${folder}/package.json`;
  return existsSync(new URL(manifest, ROOT)) && readJson(manifest).version === locked[folder]?.version;
}

if (!Object.keys(readJson('package.json').devDependencies).every(isInstalled)) {
  // The npm command that led here passes its settings down, and `prepare` would start this script again.
  const settings = '--include=dev --global=false --dry-run=false --no-save --ignore-scripts';
  execSync(`npm install ${settings} --no-audit --no-fund`, {
    cwd: ROOT,
    stdio: ['ignore', process.stderr, 'inherit'],
  });
}
