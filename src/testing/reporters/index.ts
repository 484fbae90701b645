import { htmlReporter } from './html.ts';
import { jsonReporter } from './json.ts';
import { junitReporter } from './junit.ts';
import { markdownReporter } from './markdown.ts';
import { listReporter, prettyReporter, summaryReporter } from './terminal.ts';
import { tapReporter } from './tap.ts';

export const REPORTERS = {
  pretty: prettyReporter,
  summary: summaryReporter,
  list: listReporter,
  tap: tapReporter,
  junit: junitReporter,
  json: jsonReporter,
  markdown: markdownReporter,
  html: htmlReporter,
};

export type ReporterName = keyof typeof REPORTERS;
