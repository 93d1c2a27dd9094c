/** Hands out each name once; a repeat gets `_2`, `_3` and so on. */
export class UniqueNames {
  private readonly taken = new Set<string>();

  constructor(private readonly keyOf = (name: string): string => name) {}

  take(wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.taken.has(this.keyOf(name)); copy++) name = `${wanted}_${copy}`;
    this.taken.add(this.keyOf(name));
    return name;
  }
}
