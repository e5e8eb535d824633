bundle:
  file: site.saplbundle
  publicKeyFile: signing.pub
  secretsFile: policies/secrets.json
port: 0
keepAliveMs: 10000
limits: { maxStreams: 100 }
log: { level: info, decisions: true, fields: [action] }
auth:
  users:
    - id: door
      apiKeyId: u5pBkNMvHX
      apiKey: sha256:0ff7dd1b566cba834b312d7e35023764fc6b53184a52a818a991bee3e6cfd5e9
    - id: desk
      basic:
        username: 0KaaSOdCAB
        secret: sha256:136f0cc02feece0f31715027f8651cc47c9d6a79a949b2fec1f3a63bc0408069
