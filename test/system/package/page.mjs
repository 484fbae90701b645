/* global console */
import * as ravic from 'ravic';
import { check } from 'ravic/check';
import { failuresOf } from './api-points.mjs';

function canEvaluate() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

failuresOf({ ...ravic, check }).then((failures) =>
  console.log(JSON.stringify({ canEvaluate: canEvaluate(), failures })),
);
