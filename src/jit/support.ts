/** What generated code may use, by the names that it uses. None of these starts with `v`, as variables do. */
import { visibleMetatable } from '../../runtime/lib/base.ts';
import { plainText } from '../../runtime/lib/display.ts';
import { numberKind } from '../../runtime/lib/math.ts';
import { substring } from '../../runtime/lib/string/string.ts';
import { isPlain } from '../../runtime/lib/table/access.ts';
import { removeLast } from '../../runtime/lib/table/editing.ts';
import * as numeric from '../../runtime/values/arithmetic.ts';
import { IntegerArray, NumberArray } from '../../runtime/values/arrays.ts';
import { Cell, Closure } from '../../runtime/values/functions.ts';
import * as halves from '../../runtime/values/halves.ts';
import { coerceToNumber } from '../../runtime/values/number-text.ts';
import { float, Float } from '../../runtime/values/numbers.ts';
import { Table } from '../../runtime/values/table.ts';
import { advance, keyAt, valueAt } from '../../runtime/values/traversal.ts';
import { NO_VALUES, rawEquals, typeName } from '../../runtime/values/value.ts';
import { call, callBuiltin, callClosure, collectResults, returnList } from '../../runtime/vm/calls.ts';
import { withoutTrailingNils } from '../../runtime/vm/heap.ts';
import {
  getField,
  getIndex,
  setField,
  setIndex,
  setList,
  store,
  storesDirectly,
} from '../../runtime/vm/indexing.ts';
import { handlerIn, metamethodOf } from '../../runtime/vm/metamethods.ts';
import { isWithinLimit, nextCounter, prepareLoop } from '../../runtime/vm/numeric-for.ts';
import * as operations from '../../runtime/vm/operations.ts';
import { applyCheck, applyCheckToList } from '../../runtime/vm/type-checks.ts';
import { checkClosable, cleanUp } from '../../runtime/vm/unwinding.ts';
import {
  catchAtOnce,
  concatenable,
  enterSlowly,
  inheritsNothing,
  isPlainEquality,
  joinLists,
  linkFrame,
  listOfOne,
  newClosure,
  startYield,
} from './shortcuts.ts';

export const SUPPORT = {
  Cell,
  Closure,
  Float,
  IntegerArray,
  NumberArray,
  Table,
  NO_VALUES,
  advance,
  applyCheck,
  applyCheckToList,
  arithmetic: operations.arithmetic,
  binaryHandler: operations.binaryHandler,
  bitwise: operations.bitwise,
  call,
  callBuiltin,
  callClosure,
  catchAtOnce,
  checkClosable,
  cleanUp,
  coerceToNumber,
  collectResults,
  concatenable,
  concatenate: operations.concatenate,
  enterSlowly,
  entryValue: valueAt,
  entryKey: keyAt,
  equals: operations.equals,
  float,
  floorDivideIntegers: numeric.floorDivideIntegers,
  fromHalves: halves.fromHalves,
  getField,
  getIndex,
  handlerIn,
  highHalf: halves.highHalf,
  inheritsNothing,
  isPlain,
  isPlainEquality,
  isWithinLimit,
  joinLists,
  lengthOf: operations.lengthOf,
  lessEqual: operations.lessEqual,
  lessThan: operations.lessThan,
  linkFrame,
  listOfOne,
  lowHalf: halves.lowHalf,
  metamethodOf,
  moduloFloats: numeric.moduloFloats,
  moduloHalves: halves.moduloHalves,
  moduloIntegers: numeric.moduloIntegers,
  newClosure,
  nextCounter,
  numberKind,
  plainText,
  power: numeric.power,
  prepareLoop,
  rawEquals,
  removeLast,
  returnList,
  setField,
  setIndex,
  setList,
  shiftHigh: halves.shiftHigh,
  shiftLow: halves.shiftLow,
  shownMetatable: visibleMetatable,
  startYield,
  storesDirectly,
  storeInTable: store,
  substring,
  typeName,
  withoutTrailingNils,
};

export type SupportName = keyof typeof SUPPORT;
