codemods: ['codemods/*']
