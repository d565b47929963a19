packages:
  - packages/*
  - benchmarks
  - examples
  - tests
  - tests/openapi-generator

linkWorkspacePackages: true
# One flat node_modules, as `npm install` of a git URL makes: the build then finds the same libraries under either.
nodeLinker: hoisted

# esbuild ships its binary as a package, so its install script has nothing to do. That of @scarf/scarf, which comes
# with swagger-ui-dist, only reports the install to its makers.
ignoredBuiltDependencies:
  - "@scarf/scarf"
  - esbuild
