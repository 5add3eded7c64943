import { writeFileSync } from "node:fs";
import { starterDigestPath } from "../engine/commands/starter-answers.js";
import { PARAMETER_PAGE, parameterPage } from "./parameter-page.js";
import { starterDigest } from "./starter-digest.js";

writeFileSync(PARAMETER_PAGE, await parameterPage());
writeFileSync(starterDigestPath(), `${JSON.stringify(await starterDigest())}\n`);
