/* global console, require */
/* eslint-disable @typescript-eslint/no-require-imports */
const api = { ...require('ravic'), ...require('ravic/check'), ...require('ravic/node') };

import('./api-points.mjs').then(async ({ failuresOf, NODE_POINTS }) => {
  console.log(JSON.stringify(await failuresOf(api, NODE_POINTS)));
});
