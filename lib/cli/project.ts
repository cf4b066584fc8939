import { dirname, relative, resolve } from 'node:path';
import type ts from 'typescript';
import { CommandError } from './command-error.js';
import type { Setup } from './setup.js';

/** The app, as its compiler sees it. */
export interface Project extends Setup {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
}

export function loadProject(setup: Setup): Project {
  const { typescript } = setup;
  const { options, fileNames, projectReferences } = readConfig(setup);
  const host = typescript.createCompilerHost(options);
  host.readFile = readingAllBut(setup);
  // Comments are a large part of what libraries declare. TypeScript before 5.3 reads them anyway.
  host.jsDocParsingMode = typescript.JSDocParsingMode?.ParseForTypeInfo;
  return projectOf(
    setup,
    typescript.createProgram({ rootNames: fileNames, options, projectReferences, host }),
  );
}

export function watchProject(setup: Setup, onChange: (project: Project) => void): void {
  const { typescript, configFile } = setup;
  readConfig(setup);
  const quiet = (): void => undefined;
  const host = typescript.createWatchCompilerHost(
    configFile,
    { noEmit: true },
    typescript.sys,
    typescript.createAbstractBuilder,
    quiet,
    quiet,
  );
  host.readFile = readingAllBut(setup);
  host.afterProgramCreate = (builder) => {
    try {
      readConfig(setup);
      onChange(projectOf(setup, builder.getProgram()));
    } catch (error) {
      // The next save may mend it.
      console.error('jmapper:', error instanceof CommandError ? error.message : error);
    }
  };
  typescript.createWatchProgram(host);
}

/** The files that are compiled with the app, in an order that no file system changes. */
export function appFiles(project: Project): ts.SourceFile[] {
  const files = project.program.getSourceFiles().filter((file) => isAppFile(file, project));
  return files.sort((a, b) => compareText(a.fileName, b.fileName));
}

export function isAppFile(file: ts.SourceFile, { program }: Project): boolean {
  return !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file);
}

/** The file that declares a symbol. */
export function fileOf(symbol: ts.Symbol | undefined): ts.SourceFile | undefined {
  return (symbol?.valueDeclaration ?? symbol?.declarations?.[0])?.getSourceFile();
}

/** What an import or a re-export stands for. */
export function unaliased(symbol: ts.Symbol, { typescript, checker }: Project): ts.Symbol {
  return symbol.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function shownPath(file: string, { configFile }: Setup): string {
  return relative(dirname(configFile), file).replaceAll('\\', '/');
}

/** Unlike `localeCompare`, the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function projectOf(setup: Setup, program: ts.Program): Project {
  return { ...setup, program, checker: program.getTypeChecker() };
}

/** The old file counts as empty, so that it has no say in the new one, however stale it is. */
function readingAllBut({ typescript, out }: Setup): (file: string) => string | undefined {
  return (file) => (resolve(file) === out ? '' : typescript.sys.readFile(file));
}

function readConfig({ typescript, configFile }: Setup): ts.ParsedCommandLine {
  const problems: ts.Diagnostic[] = [];
  const host = {
    ...typescript.sys,
    onUnRecoverableConfigFileDiagnostic: (it: ts.Diagnostic) => problems.push(it),
  };
  const config = typescript.getParsedCommandLineOfConfigFile(configFile, { noEmit: true }, host);
  if (config) problems.push(...typescript.getConfigFileParsingDiagnostics(config));
  if (!config || problems.length > 0) {
    const lines = problems.map(
      (it) => `  ${typescript.flattenDiagnosticMessageText(it.messageText, ' ')}`,
    );
    throw new CommandError([`${configFile} cannot be used:`, ...lines].join('\n'));
  }
  if (config.fileNames.length === 0)
    throw new CommandError(
      `${configFile} has no files of its own. Give --project the tsconfig that builds your app.`,
    );
  return config;
}

/** A default export has the name of its declaration, if that has one. */
export function nameOfSymbol({ name, valueDeclaration }: ts.Symbol): string {
  const declared = (valueDeclaration as ts.ClassLikeDeclaration | undefined)?.name?.text;
  return name === 'default' || name.startsWith('__') ? (declared ?? 'Anonymous') : name;
}
