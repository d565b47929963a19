packages:
  - packages/*
  - benchmarks
  - examples
  - tests

# The root package bundles @ampoule/toolkit so that it installs from a git URL. npm can pack a bundled
# dependency only when it is named by a plain version and sits in a flat node_modules.
linkWorkspacePackages: true
nodeLinker: hoisted
# The toolkit's dependencies are bundled with it. npm pack crashes on them if they are hard links, and misplaces
# one that another version has kept out of the root's node_modules: that is why the root package names mime.
packageImportMethod: clone-or-copy

# esbuild ships its binary as a package, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild
