// Which files git ignores, worked out folder by folder from the top, as git does.
import type { Disk } from './disk';
import { type Repository, repositoryAt } from './git-repository';
import { isIgnored, type Patterns, patternsOf, withFolderIncluded } from './ignore-patterns';
import { childPath, foldersUpFrom, isWithin } from './paths';

/** The rules in force among the entries of one folder. */
export class Gitignores {
  private constructor(
    private readonly disk: Disk,
    private readonly repository: Repository | undefined,
    /** The innermost first. */
    private readonly layers: readonly Patterns[],
    /** An ignored folder is entered for the sake of its tracked files, and no pattern brings another one back. */
    private readonly isAllIgnored = false,
  ) {}

  /**
   * The rules around `start`, from the root of its repository, or else from `top`. It was asked for by name, so a file
   * of patterns that ignores it is left out.
   */
  static around(disk: Disk, start: string, top: string): Gitignores {
    const upward = [...foldersUpFrom(start)];
    const root = upward.find((folder) => disk.kindOf(childPath(folder, '.git')) !== undefined) ?? top;
    let rules = new Gitignores(disk, undefined, []);
    for (const folder of upward.filter((each) => isWithin(each, root)).reverse()) {
      if (isIgnored(rules.layers, folder, true)) {
        const sparing = rules.layers.filter((layer) => !isIgnored([layer], folder, true));
        rules = new Gitignores(disk, rules.repository, sparing);
      }
      if (folder !== start) rules = rules.inside(folder, (name) => disk.kindOf(childPath(folder, name)) !== undefined);
    }
    return rules;
  }

  /** The rules in one of this folder's folders. `has` says whether that holds a name. */
  inside(folder: string, has: (name: string) => boolean): Gitignores {
    const { disk } = this;
    let { repository } = this;
    let outer: readonly Patterns[];
    if (has('.git')) {
      const { excludes, ignoresCase } = (repository = repositoryAt(disk, folder));
      outer = excludes.flatMap((text) => patternsOf(folder, text, ignoresCase));
    } else if (this.isAllIgnored || isIgnored(this.layers, folder, true)) {
      return new Gitignores(disk, repository, [], true);
    } else outer = this.layers.map((layer) => withFolderIncluded(layer, folder));
    const text = has('.gitignore') ? disk.text(childPath(folder, '.gitignore')) : undefined;
    return new Gitignores(disk, repository, [...patternsOf(folder, text, repository?.ignoresCase), ...outer]);
  }

  ignores(path: string, isFolder: boolean): boolean {
    return (this.isAllIgnored || isIgnored(this.layers, path, isFolder)) && !this.repository?.tracks(path);
  }
}
