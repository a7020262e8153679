# yaml-language-server: $schema=.schemas/settings.schema.json
version: 1

# Without this list, kstest runs every target that can run here. `kstest targets` shows them.
targets: [javascript, python]

# Folders for imports that start with `/`, besides this one.
# import-paths: [../formats]

# Seconds for one test.
# timeout: 10
