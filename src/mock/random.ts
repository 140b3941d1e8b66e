/** A small seeded generator: a Weyl sequence through MurmurHash3's finaliser. The same in every engine. */
export class Random {
  private state = 0;

  constructor(seed: number | string) {
    this.stir(new TextEncoder().encode(String(seed)));
  }

  /** Makes what follows depend on `bytes` too. */
  stir(bytes: Uint8Array): void {
    for (const byte of bytes) this.state = this.next() ^ byte;
  }

  /** From `min` to `max`, both included. */
  integer(min: number, max: number): number {
    return min + Math.floor((this.next() / 2 ** 32) * (max - min + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  hex(length: number): string {
    return Array.from({ length }, () => this.integer(0, 15).toString(16)).join("");
  }

  private next(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }
}
