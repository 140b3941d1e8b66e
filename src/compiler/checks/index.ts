import type { Reporter } from "../reporter.js";
import type { Resolver } from "../resolver.js";
import { checkEnum } from "./enums.js";
import { checkDeclarations, checkExtension } from "./extensions.js";
import { checkFeatureSupport } from "./feature-support.js";
import { checkEdition, checkFeatures } from "./features.js";
import { checkField } from "./fields.js";
import { checkImports } from "./imports.js";
import { checkEnumJsonNames, checkJsonNames } from "./json-names.js";
import { checkGenericServices, checkMessage, checkOneof, checkService } from "./messages.js";
import { checkName, checkNameLength } from "./names.js";
import { checkOptions } from "./options.js";
import { checkLimits, checkStyle } from "./style.js";
import { checkVisibility } from "./visibility.js";

/** Every rule that can be judged once a file is linked and its options are known. */
export function checkFile(resolver: Resolver, reporter: Reporter): void {
  const { file } = resolver;
  // These rules are switched by options that protoc strips from descriptor sets, so only source can be held to them.
  const isSource = file.node !== undefined;
  checkImports(resolver, reporter);
  for (const element of file.elements) {
    if (element.options) {
      checkOptions(element, reporter);
      checkFeatureSupport(element, reporter);
    }
    if (element.options || file.syntax === "editions") checkFeatures(element, reporter);
    checkNameLength(element, reporter);
    if (!isSource) checkName(element, reporter);
    else {
      checkVisibility(element, reporter);
      if (file.syntax === "editions") {
        checkStyle(element, reporter);
        checkLimits(element, reporter);
      }
    }
    switch (element.kind) {
      case "file":
        checkEdition(file, reporter);
        checkGenericServices(file, reporter);
        break;
      case "message":
        checkMessage(element, reporter);
        checkJsonNames(element, reporter);
        checkDeclarations(element, reporter);
        break;
      case "field":
        checkField(element, reporter);
        if (element.isExtension) checkExtension(element, reporter);
        break;
      case "oneof":
        checkOneof(element, reporter);
        break;
      case "enum":
        checkEnum(element, reporter);
        checkEnumJsonNames(element, reporter);
        break;
      case "service":
        checkService(element, reporter);
    }
  }
}
