/** The items that a command line names, or else all of them. A name that is none of theirs ends the script. */
export function choose<Item extends string | { readonly name: string }>(
  what: string,
  names: readonly string[],
  items: readonly Item[],
): readonly Item[] {
  const nameOf = (item: Item): string => (typeof item === 'string' ? item : item.name);
  const known = items.map(nameOf);
  const stranger = names.find((name) => !known.includes(name));
  if (stranger === undefined) return items.filter((item) => names.length === 0 || names.includes(nameOf(item)));
  console.error(`No ${what} is named "${stranger}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}
