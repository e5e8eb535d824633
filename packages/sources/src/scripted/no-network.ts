/** The code of an error that says only that a script cannot play this part of the network. */
export const NO_NETWORK_CODE = "NO_NETWORK";
