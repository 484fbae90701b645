/**
 * How `ravic bench` talks to an engine's process. A request is a line on standard input:
 *
 * | Request                 | Does                               | Text of the reply                    |
 * | ----------------------- | ---------------------------------- | ------------------------------------ |
 * | `describe`              |                                    | version, integer bits and dialect    |
 * | `load`                  | runs the benchmark file            | the names of its cases, between NULs |
 * | `call count scale name` | calls a case `count` times         |                                      |
 * | `result`                |                                    | what the last call returned          |
 *
 * A reply is the line `MARK status text` on standard output, among whatever the case prints. Names and
 * texts are in hexadecimal, so that any bytes pass through any engine.
 */

export const MARK = 'ravic-bench-reply';

export interface Reply {
  readonly status: 'ok' | 'skip' | 'error';
  readonly text: string;
}

const REPLY = new RegExp(`^${MARK} (ok|skip|error) ([0-9a-f]*)\r?$`);

export const toHex = (text: string): string => Buffer.from(text).toString('hex');
export const fromHex = (digits: string): string => Buffer.from(digits, 'hex').toString();

export function formatReply({ status, text }: Reply): string {
  return `\n${MARK} ${status} ${toHex(text)}\n`;
}

export function parseReply(line: string): Reply | undefined {
  const match = REPLY.exec(line);
  return match === null ? undefined : { status: match[1] as Reply['status'], text: fromHex(match[2]) };
}
