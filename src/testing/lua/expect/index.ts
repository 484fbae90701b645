import type { Kit } from '../../kit.ts';
import { openValues } from '../../values/index.ts';

export const EXPECT_KIT: Kit = {
  natives: { 'ravic.values': openValues },
};
