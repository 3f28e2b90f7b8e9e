"""usage: record_declarations.py INCLUDE_FOLDER [COMPILER_FLAG...]

Reads the public headers of a release with libclang (Debian: python3-clang), and writes headers.txt and
declarations.inc beside this file. Run it for a new release, never to make a test pass.
"""
import re
import sys
from pathlib import Path

from clang.cindex import AccessSpecifier, AvailabilityKind, CursorKind, Diagnostic, Index, TranslationUnit

HERE = Path(__file__).resolve().parent
LAYERS = ("semirings", "primitives", "algorithms", "io")
CLASSES = (CursorKind.STRUCT_DECL, CursorKind.CLASS_DECL, CursorKind.CLASS_TEMPLATE)
TRAITS = ("default_constructible", "copy_constructible", "move_constructible", "copy_assignable", "move_assignable")
# A class template is held in one instance, with these for its parameters.
ARGUMENTS = {"T": "double", "I": "int", "M": "Plus", "Y": "DenseVector<Index>", "Compute": "double (*)(Slot)"}


def parse(text, flags):
    return Index.create().parse("all.cpp", ["-std=c++20", "-fopenmp", "-ferror-limit=0", *flags], [("all.cpp", text)],
                                options=TranslationUnit.PARSE_SKIP_FUNCTION_BODIES)


def children(cursor, *kinds):
    return [child for child in cursor.get_children() if child.kind in kinds]


def spelled(kind):
    return re.sub(r" ([&*])", r"\1", kind.spelling.replace("semigrid::", ""))


def is_public(cursor):
    hidden = cursor.access_specifier in (AccessSpecifier.PRIVATE, AccessSpecifier.PROTECTED)
    return not hidden and cursor.availability == AvailabilityKind.AVAILABLE and "detail::" not in cursor.type.spelling


def argument(cursor):
    """Braces refuse a number that has been narrowed."""
    value = f"a<{spelled(cursor.type)}>()"
    is_number = re.fullmatch(r"(unsigned )?(int|long)|double", cursor.type.get_canonical().spelling)
    return f"{{{value}}}" if is_number else value


def argument_lists(function):
    """With every argument, and without those that have defaults."""
    parameters = children(function, CursorKind.PARM_DECL)
    needed = [each for each in parameters if "=" not in [token.spelling for token in each.get_tokens()]]
    return dict.fromkeys(", ".join(map(argument, some)) for some in (parameters, needed))


def calls(function, callee):
    result = spelled(function.result_type)
    if "auto" in result:
        return [f"(void){callee}({arguments});" for arguments in argument_lists(function)]
    return [f"GIVES(({callee}({arguments})), {result});" for arguments in argument_lists(function)]


def virtual_methods(cursor):
    """By name, with the inherited ones."""
    found = {}
    for base in children(cursor, CursorKind.CXX_BASE_SPECIFIER):
        found |= virtual_methods(base.type.get_declaration())
    return found | {each.spelling: each for each in children(cursor, CursorKind.CXX_METHOD) if each.is_virtual_method()}


def subclasses(cursor):
    """A user's subclass still overrides what it did, and needs to override no more."""
    def override(method):
        parameters = ", ".join(spelled(each.type) for each in method.get_arguments())
        const = " const" if method.is_const_method() else ""
        return f"    {spelled(method.result_type)} {method.spelling}({parameters}){const} override;"

    methods = virtual_methods(cursor).values()
    pure = [each for each in methods if each.is_pure_virtual_method()]
    if not pure:
        return []
    return ["struct Least : Self {", *map(override, pure), "};", "static_assert(!std::is_abstract_v<Least>);",
            "struct Most : Self {", *map(override, methods), "};"]


def class_checks(cursor):
    name = cursor.spelling
    parameters = [each.spelling for each in children(cursor, CursorKind.TEMPLATE_TYPE_PARAMETER)]
    lines = [f"using {parameter} = {ARGUMENTS[parameter]};" for parameter in parameters]
    lines.append(f"using Self = {name}<{', '.join(parameters)}>;" if parameters else f"using Self = {name};")
    members = [each for each in cursor.get_children() if is_public(each)]
    types = (*CLASSES, CursorKind.ENUM_DECL, CursorKind.TYPE_ALIAS_DECL)
    nested = dict.fromkeys(each.spelling for each in members if each.kind in types)
    lines += [f"using {each} [[maybe_unused]] = Self::{each};" for each in nested]
    lines += [f"HAS({trait});" for trait in TRAITS]
    fields = [each for each in members if each.kind == CursorKind.FIELD_DECL]
    if fields:
        lines.append(f"BRACES({', '.join(f'a<decltype(Self::{each.spelling})>()' for each in fields)});")
        lines.append(f"BRACES({', '.join(f'FIELD({each.spelling})' for each in fields)});")
    for member in members:
        if member.kind == CursorKind.CXX_BASE_SPECIFIER:
            lines.append(f"static_assert(std::derived_from<Self, {spelled(member.type)}>);")
        elif member.kind == CursorKind.CONSTRUCTOR and not cursor.is_abstract_record():
            lines += [f"(void)Self({arguments});" for arguments in argument_lists(member)]
        elif member.kind == CursorKind.CXX_METHOD:
            receiver = "a<const Self&>()." if member.is_const_method() else "a<Self&>()."
            if member.type.spelling.endswith("&&"):
                receiver = "a<Self>()."
            lines += calls(member, ("Self::" if member.is_static_method() else receiver) + member.spelling)
        else:
            lines += checks(member, f"Self::{member.spelling}")
    # Within a class template, its name needs no arguments.
    return [line.replace(f"{name}::", "Self::") if parameters else line for line in lines + subclasses(cursor)]


def checks(cursor, name):
    """The statements that hold one declaration. Function templates and concepts are in declarations.cpp."""
    if cursor.kind in CLASSES and cursor.is_definition():
        return ["{", *(f"    {line}" for line in class_checks(cursor)), "}"]
    if cursor.kind == CursorKind.ENUM_DECL:
        return [f"static_assert(static_cast<int>({name}::{each.spelling}) == {each.enum_value});"
                for each in children(cursor, CursorKind.ENUM_CONSTANT_DECL)]
    if cursor.kind == CursorKind.TYPE_ALIAS_DECL:
        return [f"static_assert(std::same_as<{name}, {spelled(cursor.underlying_typedef_type)}>);"]
    if cursor.kind == CursorKind.FIELD_DECL:
        return [f"TYPE_OF({name}, {spelled(cursor.type)});"]
    if cursor.kind == CursorKind.VAR_DECL:
        return [f"(void){name};"]
    if cursor.kind == CursorKind.FUNCTION_DECL:
        return calls(cursor, name)
    return []


def declarations(scope, namespace=""):
    """Each public declaration at namespace scope, with its namespace."""
    for cursor in scope.get_children():
        if cursor.kind == CursorKind.NAMESPACE:
            if cursor.spelling == "semigrid" or (namespace and cursor.spelling != "detail"):
                yield from declarations(cursor, f"{namespace}::{cursor.spelling}".lstrip(":"))
        elif namespace and cursor.semantic_parent.kind == CursorKind.NAMESPACE and is_public(cursor):
            yield namespace, cursor


def without_failed_traits(text, flags):
    """HAS and BRACES are tried on every class, and kept where the release has them."""
    body = re.sub(r"^void (\w+)\(\)", r"constexpr void \1()", text, flags=re.M)  # or libclang would skip it
    lines = text.splitlines(keepends=True)
    failed = {problem.location.line - 1 for problem in parse(body, [f"-I{HERE}", *flags]).diagnostics
              if problem.severity >= Diagnostic.Error and problem.location.file.name == "all.cpp"}
    return "".join(line for k, line in enumerate(lines) if not (k in failed and re.match(r" *(HAS|BRACES)\(", line)))


def main(include, *flags):
    root = Path(include) / "semigrid"
    flags = [f"-I{include}", *flags]
    headers = sorted(str(path.relative_to(root)) for layer in LAYERS for path in (root / layer).rglob("*.hpp")
                     if "detail" not in path.relative_to(root).parts)
    includes = "".join(f"#include <semigrid/{header}>\n" for header in headers)
    names = {header: set() for header in headers}
    bodies = {}
    for namespace, cursor in declarations(parse(includes, flags).cursor):
        header = cursor.location.file.name.removeprefix(f"{root}/")
        is_forward = cursor.kind in CLASSES and not cursor.is_definition()
        if header in names and not is_forward:
            names[header].update(re.findall(r"^\w+$", cursor.spelling))
            bodies.setdefault((header, namespace), []).extend(checks(cursor, cursor.spelling))

    # A header that declares nothing stands for those that it includes.
    for header in [header for header in headers if not names[header]]:
        for included in re.findall(r"#include <semigrid/(.*)>", (root / header).read_text()):
            names[header] |= names.get(included, set())
    (HERE / "headers.txt").write_text("".join(" ".join([header, *sorted(names[header])]) + "\n" for header in headers))

    text = f'// Written by {Path(__file__).name}.\n#include "checks.hpp"\n\n{includes}'
    for (header, namespace), lines in sorted(bodies.items()):
        if lines:
            body = "".join(f"    {line}\n" for line in lines)
            function = "uses_" + re.sub(r"\W", "_", header)
            text += f"\nnamespace {namespace} {{\nvoid {function}() {{\n{body}}}\n}}\n"
    (HERE / "declarations.inc").write_text(without_failed_traits(text, flags))


if __name__ == "__main__":
    main(*sys.argv[1:])
