# yaml-language-server: $schema=schemas/config.json

codemods:
  - no-debugger
  - no-focused-tests
  - node-protocol
  - merge-duplicate-imports
  - remove-unused-imports
