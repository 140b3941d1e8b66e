/** Collects `items`. Pass `into` to see those that came before an error. */
export async function all<T>(items: AsyncIterable<T>, into: T[] = []): Promise<T[]> {
  for await (const item of items) into.push(item);
  return into;
}

/** Cuts `bytes` into chunks of the given sizes, and then the rest. */
export function chunked(bytes: Uint8Array, sizes: number[]): Uint8Array[] {
  let position = 0;
  return [...sizes, bytes.length].map((size) => bytes.subarray(position, (position += size)));
}
