const piecesPerChunk = 2048;

/** Gathers a long text. Joining its pieces now and then keeps them from filling the heap. */
export class Output {
  private readonly chunks: string[] = [];
  private pieces: string[] = [];

  add(piece: string): void {
    if (this.pieces.push(piece) < piecesPerChunk) return;
    this.chunks.push(this.pieces.join(""));
    this.pieces = [];
  }

  finish(): string {
    return this.chunks.join("") + this.pieces.join("");
  }
}
