version: 1
codemods:
  - no-debugger
  - { use: charge.yaml, options: { callee: bill }, severity: warning, files: ['src/**'] }
ignore: ['vendor/**']
check: { unbound-name: warn, ignore: ['fixtures/**'] }
aliases: { '~': src }
entries: ['src/main.js']
onFix: commit
repair: true
formatter: [cat]
baseline: known.txt
reportUnusedIgnores: true
limits: { secondsPerFile: 30, workerMemoryMb: 1024 }
