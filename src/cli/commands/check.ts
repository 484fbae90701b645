import { checkCommand } from '../check.ts';
import type { Invocation } from '../invocation.ts';

export function execute({ operands }: Invocation): number {
  return checkCommand([...operands]);
}
