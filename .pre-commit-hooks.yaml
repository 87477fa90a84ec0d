# Both hooks start the regraft that the project has installed, so that hook, command line and CI are one version.
- id: regraft
  name: regraft
  description: Applies the codemods to the staged files, and checks that every importer still links.
  entry: npm exec --no -- regraft hook pre-commit
  language: system
  stages: [pre-commit]
  # regraft reads the index itself. A commit that only deletes a file can break its importers too.
  pass_filenames: false
  always_run: true
  minimum_pre_commit_version: 3.2.0

- id: regraft-merge
  name: regraft (merge)
  description: Checks that a merge leaves every importer linked.
  entry: npm exec --no -- regraft hook pre-merge-commit
  language: system
  stages: [pre-merge-commit]
  pass_filenames: false
  always_run: true
  minimum_pre_commit_version: 3.2.0
