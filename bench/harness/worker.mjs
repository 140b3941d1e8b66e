import { pathToFileURL } from "node:url";
import { createTimer } from "./timer.mjs";

const [module, argument] = process.argv.slice(2);
const { prepare } = await import(pathToFileURL(module).href);
const { jobs, output } = await prepare(JSON.parse(argument));
const timer = createTimer(jobs);
process.on("message", async ({ request, job }) => process.send({ result: await timer[request](job) }));
process.on("disconnect", () => process.exit());
process.send({ result: output });
