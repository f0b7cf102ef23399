"""Runs the examples of the manual, and checks its links and the flags that it names.

docs/testing.md says what each kind of block must do.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^```(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
FLAG = re.compile(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*(?![\w-])")
OTHER_TOOLS = ("cmake ", "cpack ", "ctest ", "pkg-config ")


@dataclass(frozen=True)
class Block:
    kind: str
    text: str
    line: int
    name: str

    def is_cpp_fragment(self) -> bool:
        return self.kind == "cpp" and "int main(" not in self.text


@dataclass(frozen=True)
class Run:
    command: list[str]
    output: str | None = None
    status: int = 0


def pages() -> list[Path]:
    return [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page: Path) -> Iterator[Block]:
    text = page.read_text("utf-8")
    for number, match in enumerate(FENCED.finditer(text)):
        line = text.count("\n", 0, match.start()) + 1
        yield Block(match[1], match[2], line, f"{page.stem}_{number}")


def prose(page: Path) -> str:
    return FENCED.sub("", page.read_text("utf-8"))


def cpp_program() -> str:
    """One program for all the fragments, which runs the one that its argument names."""
    cases = [
        f'if (name == "{block.name}") {{\n{block.text}return 0;\n}}\n'
        for page in pages()
        for block in blocks(page)
        if block.is_cpp_fragment()
    ]
    return (
        "#include <exact4/eigen.hpp>\n#include <exact4/mpfr.hpp>\n"
        "#include <exact4/exact4.hpp>\n#include <iostream>\nusing namespace exact4;\n"
        "int main(int, char** arguments) {\nconst std::string name = arguments[1];\n"
        f"{''.join(cases)}return 1;\n}}\n"
    )


def shell(script: str) -> list[str]:
    return ["bash", "-euo", "pipefail", "-c", script]


def runs(block: Block, options: argparse.Namespace) -> Iterator[Run]:
    printed = "".join(re.findall(r"(?:#|//) Prints: (.*\n)", block.text))
    if block.kind == "sh":
        yield Run(shell(block.text))
    elif block.kind == "console":
        for step in re.split(r"^\$ ", block.text, flags=re.MULTILINE)[1:]:
            command, output = step.split("\n", 1)
            status = re.search(r"# status (\d)$", command)
            yield Run(shell(command), output, int(status[1]) if status else 0)
    elif block.is_cpp_fragment():
        yield Run([str(options.fragments), block.name], printed)
    elif block.kind == "python":
        yield Run([sys.executable, "-B", "-c", block.text], printed)


def example_faults(page: Path, options: argparse.Namespace) -> Iterator[str]:
    environment = {**os.environ, "PATH": f"{options.program.parent}:{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "build").symlink_to(options.program.parent)
        Path(folder, "examples").symlink_to(ROOT / "examples")
        for block in blocks(page):
            if block.kind == "python" and not options.python_module:
                print(f"{page.name}: no Python module, so it is not run from line {block.line} on")
                return
            for run in runs(block, options):
                result = subprocess.run(
                    run.command,
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    encoding="utf-8",
                )
                output = re.sub(r" +\n", "\n", result.stdout)
                if result.returncode != run.status or run.output not in (None, output):
                    yield (
                        f"line {block.line}: {run.command[-1]}\n"
                        f"ended with status {result.returncode}, and printed:\n{output}"
                    )


def form_faults(page: Path) -> Iterator[str]:
    """Examples that are written so that nothing would run them."""
    examples = [path.read_text("utf-8") for path in (ROOT / "examples").glob("*.cpp")]
    for block in blocks(page):
        is_known = block.kind in ("sh", "console", "cpp", "python", "text", "cmake")
        if not is_known and not block.kind.endswith(" unchecked"):
            yield f"line {block.line}: '{block.kind}' is no kind of block"
        if block.kind == "console" and not block.text.startswith("$ "):
            yield f"line {block.line}: the block does not start with a command"
        if block.kind == "cpp" and not block.is_cpp_fragment() and block.text not in examples:
            yield f"line {block.line}: the program is no file of examples/"
    for line in re.findall(r"\n\n {4}(.*)", prose(page)):
        yield f"this block needs a fence: {line}"


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"the link to {link} is broken"


def program_flags(program: Path) -> set[str]:
    def help_text(*command: str) -> str:
        return subprocess.check_output([program, *command, "--help"], encoding="utf-8")

    commands = [path.stem for path in (ROOT / "cli" / "commands").glob("*.cpp")]
    return set(FLAG.findall(help_text() + "".join(map(help_text, commands))))


def flag_faults(page: Path, flags: set[str]) -> Iterator[str]:
    spans = re.findall(r"`([^`]+)`", prose(page))
    spans += [block.text for block in blocks(page) if block.kind == "text"]
    for span in spans:
        if not any(tool in span for tool in OTHER_TOOLS):
            for flag in sorted(set(FLAG.findall(span)) - flags):
                yield f"no command has the flag {flag}"


def check(options: argparse.Namespace) -> int:
    flags = program_flags(options.program)
    faults = [
        f"{page.relative_to(ROOT)}: {fault}"
        for page in pages()
        for fault in (
            *form_faults(page),
            *link_faults(page),
            *flag_faults(page, flags),
            *example_faults(page, options),
        )
    ]
    print("\n".join(faults) or f"{len(pages())} pages hold")
    return 1 if faults else 0


def absolute(path: str) -> Path:
    return Path(path).absolute()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    extracting = actions.add_parser("extract", help="write the C++ fragments as one program")
    extracting.add_argument("source", type=Path)
    checking = actions.add_parser("check", help="check every page")
    checking.add_argument("program", type=absolute, help="the program exact4")
    checking.add_argument("fragments", type=absolute, help="the extracted program, built")
    checking.add_argument("--python-module", action="store_true", help="exact4 can be imported")
    options = parser.parse_args()
    if options.action == "check":
        return check(options)
    options.source.write_text(cpp_program(), "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
