/** What is timed for a contender's module, in Node and in a page alike. */
export function binaryJobs({ decode, encode, input }, payload) {
  input ??= payload;
  const message = decode(input);
  const encoded = encode(message);
  return {
    jobs: { decode: () => decode(input), encode: () => encode(message) },
    output: typeof encoded === "string" ? encoded === input : Array.from(encoded),
  };
}
