// Usage: first-decision.js FOLDER SUBSCRIPTION
import { createPdp } from "geosapl";

const pdp = await createPdp({ directory: process.argv[2], watch: false });
console.log(JSON.stringify(await pdp.decideOnce(JSON.parse(process.argv[3]))));
