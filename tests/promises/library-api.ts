/** The library's declarations, a line for each export and each of its members. */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import ts from "typescript";
import { packagePath } from "../../engine/host-files.js";

/** `make build` empties dist/ when a source has changed, so declarations that are there are current. */
export function declarationsFile(): string {
  const file = packagePath("dist", "library.d.mts");
  if (!existsSync(file)) execFileSync("npm", ["run", "--silent", "declarations"], { cwd: packagePath() });
  return file;
}

export function libraryApi(text = readFileSync(declarationsFile(), "utf8")): string[] {
  const source = ts.createSourceFile("library.d.ts", text, ts.ScriptTarget.Latest, true);
  const printer = ts.createPrinter({ removeComments: true });
  const print = (node: ts.Node) => printer.printNode(ts.EmitHint.Unspecified, node, source).replace(/\s+/g, " ");

  /** Unions and objects are taken apart, so that one more choice or field is an addition and not a change. */
  function typeLines(path: string, type: ts.TypeNode): string[] {
    if (ts.isUnionTypeNode(type)) return type.types.flatMap((choice) => typeLines(path, choice));
    if (ts.isTypeLiteralNode(type)) return type.members.flatMap((member) => memberLines(path, member));
    if (ts.isArrayTypeNode(type)) return typeLines(`${path}[]`, type.elementType);
    if (ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword)
      return typeLines(path, type.type);
    if (ts.isParenthesizedTypeNode(type)) return typeLines(path, type.type);
    return [`${path}: ${print(type)}`];
  }

  function callLines(path: string, { parameters, type }: ts.SignatureDeclaration): string[] {
    return [
      ...parameters.flatMap((parameter, index) =>
        typeLines(`${path}(${index + 1}${parameter.questionToken ? "?" : ""})`, parameter.type!),
      ),
      ...(type ? typeLines(`${path}()`, type) : []),
    ];
  }

  function memberLines(owner: string, member: ts.TypeElement | ts.ClassElement): string[] {
    const flags = ts.getCombinedModifierFlags(member);
    if (flags & ts.ModifierFlags.Private) return [];
    const name = ts.isConstructorDeclaration(member) ? "constructor" : member.name?.getText();
    const optional = "questionToken" in member && member.questionToken ? "?" : "";
    const path = `${owner}${flags & ts.ModifierFlags.Static ? " static " : "."}${name}${optional}`;
    if (name && ts.isFunctionLike(member)) return callLines(path, member);
    return name && "type" in member && member.type
      ? typeLines(path, member.type as ts.TypeNode)
      : [`${owner} ${print(member)}`];
  }

  return source.statements.flatMap((statement): string[] => {
    if (ts.isExportDeclaration(statement) && print(statement) === "export {};") return [];
    const isExported = ts.getCombinedModifierFlags(statement as ts.DeclarationStatement) & ts.ModifierFlags.Export;
    const path = `${isExported ? "library" : "unexported"} ${(statement as ts.DeclarationStatement).name?.getText() ?? ""}`;
    if (ts.isTypeAliasDeclaration(statement)) return typeLines(path, statement.type);
    if (ts.isFunctionDeclaration(statement)) return callLines(path, statement);
    if (!ts.isInterfaceDeclaration(statement) && !ts.isClassDeclaration(statement)) return [path + print(statement)];
    const parents = (statement.heritageClauses ?? []).flatMap(({ types }) => [...types]);
    return [
      ...parents.map((parent) => `${path} extends ${print(parent)}`),
      ...[...statement.members].flatMap((member) => memberLines(path, member)),
    ];
  });
}
