packages:
  - packages/*
  - benchmarks
  - examples
  - tests

linkWorkspacePackages: true
# One flat node_modules, as `npm install` of a git URL makes: the build then finds the same libraries under either.
nodeLinker: hoisted

# esbuild ships its binary as a package, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild
