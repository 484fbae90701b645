/** The process of a peer that runs in Node: `bench-host.cjs fengari|wasmoon|javascript program [package]`. */
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { serveJavaScript } from './javascript.ts';
import { serveFengari, serveWasmoon, type Serve } from './lua-packages.ts';

async function start([kind, program, packagePath]: string[]): Promise<Serve> {
  if (kind === 'javascript') return serveJavaScript(program);
  const driver = readFileSync(program, 'latin1');
  return kind === 'fengari' ? serveFengari(packagePath, driver) : serveWasmoon(packagePath, driver);
}

async function main(): Promise<void> {
  const serve = await start(process.argv.slice(2));
  for await (const line of createInterface({ input: process.stdin })) {
    const reply = await serve(line);
    await new Promise((resolve) => process.stdout.write(reply, resolve));
  }
  process.exit();
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
