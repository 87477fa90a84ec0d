// The rename with ts-morph, which is given only the package that holds the name. The argument is ts-morph's folder.
const { Project } = require(process.argv[2]);

const project = new Project({ compilerOptions: { module: 199, moduleResolution: 99, target: 99 } });
project.addSourceFilesAtPaths('effect/src/**/*.ts');
project.getSourceFileOrThrow('effect/src/Function.ts').getVariableDeclarationOrThrow('dual').rename('twofold');
project.saveSync();
