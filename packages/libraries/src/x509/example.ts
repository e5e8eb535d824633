import type { Data, Example } from "@geosapl/engine";

// Its key was discarded. It has expired, so that no example's result changes with the date.
const certificate = `-----BEGIN CERTIFICATE-----
MIIBrjCCAVSgAwIBAgICEmcwCgYIKoZIzj0EAwIwJTEQMA4GA1UECgwHRXhhbXBs
ZTERMA8GA1UEAwwIRmxlZXQgQ0EwHhcNMjAwMTAxMDAwMDAwWhcNMjEwMTAxMDAw
MDAwWjA1MRAwDgYDVQQKDAdFeGFtcGxlMQ8wDQYDVQQLDAZUcnVja3MxEDAOBgNV
BAMMB3RydWNrLTcwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAARE1q6+xKzGGAsF
vjxqeO/62fN/iyfzzRC0wvAuPzY5DIOCCQ4qd4LA4OdHujmOtfLKNdW1E4GqrJ+A
HUPwkYFEo2QwYjAgBgNVHREEGTAXgg8qLmZsZWV0LmV4YW1wbGWHBMAAAgcwHQYD
VR0OBBYEFEUdN3iYgJqTW2v8lUIuov/sXB87MB8GA1UdIwQYMBaAFAHYufDxygH7
GrjHky/vEiiV3wmGMAoGCCqGSM49BAMCA0gAMEUCIQDS1JQxQbPFcdwqNxW3Lmbz
1tl3GVrEmB1foxxgTPHA2wIgRg8hLGIjCjxzVoIRVp3tvGt6NBV91ET+frZxBvkM
2uc=
-----END CERTIFICATE-----`;

export const EXAMPLE_SHA1 = "2ea69a04502b59fdb3beb45fd93541ca24724111";

export function example(expression: string, result: Data): Example {
  return { expression, variables: { certificate }, result };
}
