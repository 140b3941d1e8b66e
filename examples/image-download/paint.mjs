const SIZE = 768;
const HEADER_SIZE = 54;

/** A BMP file of rings that fade from the colour `[red, green, blue]`, so that the example needs no image files. */
export function paint([red, green, blue]) {
  const file = Buffer.alloc(HEADER_SIZE + SIZE * SIZE * 3);
  file.write("BM");
  const planesAndDepth = 1 | (24 << 16);
  const header = [file.length, 0, HEADER_SIZE, 40, SIZE, SIZE, planesAndDepth];
  for (const [index, value] of header.entries()) file.writeUInt32LE(value, 2 + 4 * index);
  for (let pixel = 0, at = HEADER_SIZE; pixel < SIZE * SIZE; pixel++) {
    const radius = Math.hypot((pixel % SIZE) - SIZE / 2, pixel / SIZE - SIZE / 2);
    const light = (1 - radius / SIZE) * (0.85 + 0.15 * Math.cos(radius / 8));
    for (const channel of [blue, green, red]) file[at++] = channel * light;
  }
  return file;
}
