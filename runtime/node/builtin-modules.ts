import { createRequire } from 'node:module';

interface LazyModules {
  'node:child_process': typeof import('node:child_process');
  'node:os': typeof import('node:os');
  'node:readline': typeof import('node:readline');
  'node:tty': typeof import('node:tty');
  'node:v8': typeof import('node:v8');
  'node:vm': typeof import('node:vm');
  'node:worker_threads': typeof import('node:worker_threads');
}

/** Loads one of Node's modules at its first use. Most programs need none, and each slows the start. */
export function builtinModule<Name extends keyof LazyModules>(name: Name): LazyModules[Name] {
  return createRequire(process.execPath)(name) as LazyModules[Name];
}
