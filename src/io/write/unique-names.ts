/** The name itself if it is free, or else with the first free suffix _2, _3 and so on. */
export class NameTable {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) {
      const suffix = (this.lastSuffix.get(wanted) ?? 1) + 1;
      this.lastSuffix.set(wanted, suffix);
      name = `${wanted}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }

  /** A distinct legal name for each. Those that are legal already go first, so that they stay as they are. */
  claimAll(names: readonly string[], legalize: (name: string) => string): string[] {
    const legal = names.map(legalize);
    const kept = names.map((name, i) => (legal[i] === name && !this.taken.has(name) ? this.claim(name) : undefined));
    return kept.map((name, i) => name ?? this.claim(legal[i]));
  }
}

/** Each run of `illegal` characters becomes one `_`, or nothing at either end: x[1,2] gives x_1_2. */
export function withoutCharacters(name: string, illegal: RegExp): string {
  return name.split(illegal).filter(Boolean).join('_') || '_';
}
