/** Runs the linters side by side, which takes half the time. npm puts them on the path. */
import { exec } from 'node:child_process';

for (const command of ['prettier --check .', 'eslint .', 'tsc', 'tsc -p playground/page']) {
  exec(command, { maxBuffer: Infinity }, (error, stdout, stderr) => {
    process.stdout.write(stdout);
    process.stderr.write(stderr);
    if (error === null) return;
    console.error(`'${command}' failed`);
    process.exitCode = 1;
  });
}
