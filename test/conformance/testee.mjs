// usage: testee.mjs SOURCE FOLDER
// SOURCE is a module whose default export turns FOLDER into the `{ typeNamed, registry }` that `serve` takes.
import { pathToFileURL } from "node:url";
import { serve } from "./serve.mjs";

const [source, folder] = process.argv.slice(2);
const { default: loadTypes } = await import(pathToFileURL(source));
serve(await loadTypes(folder));
