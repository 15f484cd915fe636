export interface IHashProvider {
  hash(text: string): string;
}

export class HexHashProvider implements IHashProvider {
  hash(text: string): string {
    return Buffer.from(text).toString("hex");
  }
}
