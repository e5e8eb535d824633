packages:
  - packages/*

# A flat node_modules, which npm can also work in.
nodeLinker: hoisted
