/** Holds the start and the end of a command's output in flat memory, however much it prints. */
export class OutputBuffer {
  readonly #halfLimit: number;
  readonly #head: Buffer[] = [];
  readonly #tail: Buffer[] = [];
  #headBytes = 0;
  #tailBytes = 0;
  #droppedBytes = 0;

  constructor(limitBytes: number) {
    this.#halfLimit = limitBytes / 2;
  }

  push(chunk: Buffer): void {
    if (this.#headBytes < this.#halfLimit) {
      this.#head.push(chunk);
      this.#headBytes += chunk.length;
      return;
    }
    this.#tail.push(chunk);
    this.#tailBytes += chunk.length;
    while (this.#tailBytes > this.#halfLimit && this.#tail.length > 1) {
      const dropped = this.#tail.shift()?.length ?? 0;
      this.#tailBytes -= dropped;
      this.#droppedBytes += dropped;
    }
  }

  toString(): string {
    const gap = this.#droppedBytes ? [Buffer.from(`\n[... ${this.#droppedBytes} bytes left out ...]\n`)] : [];
    return Buffer.concat([...this.#head, ...gap, ...this.#tail]).toString();
  }
}
