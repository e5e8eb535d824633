# The same for every replica. Each gets its port from --port, and who may ask from GEOSAPL_AUTH.
bundle:
  url: https://127.0.0.1:8444/site.saplbundle
  publicKeyFile: local/signing.pub
  secretsFile: local/secrets.json
  refuseRollback: true
  rollbackFile: local/newest-bundle.json
  pollIntervalMs: 2000

# This and decisionTimeoutMs go with proxy_read_timeout in nginx.conf.
keepAliveMs: 3000

limits:
  decisionTimeoutMs: 5000
  # Leave room for the streams of a replica that fails.
  maxStreams: 10000
