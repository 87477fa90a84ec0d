# yaml-language-server: $schema=schemas/config.json

codemods:
  - no-debugger
