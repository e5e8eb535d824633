// All that the soak uses of the built package. `--product FILE` puts another module in its place.
export { createPdp, VirtualClock } from "geosapl";
export { createRemotePdp } from "geosapl/client";
export { startServer } from "geosapl/server";
