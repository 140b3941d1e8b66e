import type { Descriptor, FileDescriptor } from "../descriptor/model.js";
import { nameIfEnum, OptionMessage } from "../descriptor/option-values.js";
import type { Features } from "../reflect/features.js";

/** The features that an element sets itself. */
export function ownFeatures(element: Descriptor): OptionMessage | undefined {
  const features = element.option("features");
  return features instanceof OptionMessage ? features : undefined;
}

/** Works out the standard features of every element, from the edition's defaults downwards. */
export function resolveFeatures(file: FileDescriptor): void {
  if (file.syntax !== "editions") return;
  for (const element of file.elements) {
    const inherited = ((element.kind === "field" && element.oneof) || element.parent || file).features;
    const own = ownFeatures(element);
    element.features = own ? override(inherited, own) : inherited;
  }
}

function override(inherited: Features, own: OptionMessage): Features {
  const standard = [...own.fields].filter(([field]) => !field.isExtension);
  return {
    ...inherited,
    ...Object.fromEntries(standard.map(([field, [value]]) => [field.name, nameIfEnum(field, value)])),
  };
}
