/* global console */
import * as ravic from 'ravic';
import { check } from 'ravic/check';
import { nodeSystem } from 'ravic/node';
import { failuresOf, NODE_POINTS } from './api-points.mjs';

console.log(JSON.stringify(await failuresOf({ ...ravic, check, nodeSystem }, NODE_POINTS)));
