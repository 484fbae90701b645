import accounts from '../../examples/accounts.ravi';
import heat from '../../examples/heat.ravi';
import tour from '../../examples/tour.ravi';
import coroutines from './examples/coroutines.lua';
import endless from './examples/endless.lua';
import mandelbrot from './examples/mandelbrot.ravi';
import mistakes from './examples/mistakes.ravi';

/** By title. The page opens with the first. */
export const EXAMPLES: Readonly<Record<string, string>> = {
  Mandelbrot: mandelbrot,
  'A tour of the types': tour,
  'Heat in typed arrays': heat,
  Accounts: accounts,
  Coroutines: coroutines,
  Mistakes: mistakes,
  'An endless loop': endless,
};
