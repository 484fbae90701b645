/** Which tests run, and in what order. */
import { RandomGenerator } from '../../../runtime/lib/random.ts';
import { createMatchers, type Matchers } from '../../../runtime/lib/string/matcher.ts';
import { find } from '../../../runtime/lib/string/search.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { LuaError } from '../../../runtime/vm/errors.ts';
import { Vm } from '../../../runtime/vm/vm.ts';
import { fullName } from '../results.ts';
import type { Settings } from '../settings.ts';
import type { Block, Group, Test } from './tree.ts';

export class Selection {
  private readonly settings: Settings;
  private readonly names: ReadonlySet<string> | undefined;
  private matchers: Matchers | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.names = settings.names && new Set(settings.names);
  }

  /** The body of an excluded group does not run. */
  excludes({ tags }: Block): boolean {
    return this.settings.excludedTags.some((tag) => tags.includes(tag));
  }

  selects(test: Test): boolean {
    const { filters, excludedFilters, tags } = this.settings;
    const name = fullName(test);
    const fits = (filter: string): boolean => name.includes(filter) || this.matches(name, filter);
    return (
      (tags.length === 0 || test.tags.some((tag) => tags.includes(tag))) &&
      (filters.length === 0 || filters.some(fits)) &&
      !excludedFilters.some(fits) &&
      this.isNamed(test)
    );
  }

  /** A group's order depends on its own name, and not on which other groups have run. */
  ordered(group: Group): Block[] {
    const { shuffles, seed } = this.settings;
    const children = [...group.children];
    if (group.orderSeed === null || (group.orderSeed === undefined && !shuffles)) return children;
    const random = new RandomGenerator();
    const mix = (hash: number, character: string): number =>
      (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
    random.seed([...fullName(group)].reduce(mix, group.orderSeed ?? seed));
    for (let last = children.length - 1; last > 0; last--) {
      const other = Math.floor(random.nextDouble() * (last + 1));
      [children[last], children[other]] = [children[other], children[last]];
    }
    return children;
  }

  /** The name of a group's own result, or of one of its hooks, stands for all of its tests. */
  private isNamed(test: Test): boolean {
    const { names } = this;
    if (names === undefined) return true;
    const paths = test.ancestors.flatMap(({ path, hooks }) => [
      path,
      ...hooks.map(({ name }) => [...path, name]),
    ]);
    return [test.path, ...paths].some((path) => names.has(fullName({ path })));
  }

  /** The patterns have an engine of their own, since the time limit of the tests' may have passed. */
  private matches(name: string, pattern: string): boolean {
    this.matchers ??= createMatchers(new Vm({}, null));
    try {
      return find(this.matchers, [encodeText(name), encodeText(pattern)]) !== undefined;
    } catch (thrown) {
      // A filter that is no valid pattern is plain text.
      if (thrown instanceof LuaError) return false;
      throw thrown;
    }
  }
}
