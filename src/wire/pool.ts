export type PoolAllocator = (size: number) => Uint8Array;
export type PoolSlicer = (this: Uint8Array, start: number, end: number) => Uint8Array;

/** An allocator that cuts small buffers, aligned to eight bytes, from slabs of `size` bytes. */
export function pool(alloc: PoolAllocator, slice: PoolSlicer, size?: number): PoolAllocator {
  const slabSize = size || 8192;
  let slab: Uint8Array | undefined;
  let used = 0;
  return (length) => {
    if (length < 1 || length > slabSize >>> 1) return alloc(length);
    // A slab that was transferred to a worker has no length left.
    if (!slab || used + length > slab.length) {
      slab = alloc(slabSize);
      used = 0;
    }
    const start = used;
    used = (start + length + 7) & ~7;
    return slice.call(slab, start, start + length);
  };
}
