/** `ravic/node`: grants that only Node can give. */
import type { Host } from '../../runtime/host.ts';
import { createNodeHost } from '../../runtime/node/node-host.ts';
import type { System } from './types.ts';

export interface SystemParts {
  /** Every file that the process can reach: `io.open`, `dofile`, `os.remove`, `lfs`, modules on disk. */
  readonly files?: boolean;
  /** `os.execute` and `io.popen`, and through them everything else. */
  readonly processes?: boolean;
  /** `os.getenv`, `LUA_PATH`, the local time zone and the processor's time. */
  readonly environment?: boolean;
}

/** For the `allow.system` option of one engine. */
export function nodeSystem(parts: SystemParts): System {
  const { files, directories, shell, clock, environmentVariable, flush } = createNodeHost();
  const host: Host = {
    flush,
    ...(parts.files === true && { files, directories }),
    ...(parts.processes === true && { shell }),
    ...(parts.environment === true && { environmentVariable, clock }),
  };
  return { host };
}
