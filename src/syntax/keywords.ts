/** The words that cannot be names, for tools that have no tree to ask. `defer` can be a name. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  'and break do else elseif end false for function goto if in local nil not or repeat return then true until while'.split(
    ' ',
  ),
);
