"""Every table of docs/performance.md."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import add_largest

TABLE = r"(?:\|.*\n)+"
MACHINE = r"(?m)^Measured on .*"


def with_figures(page: str, printed: str) -> str:
    """The page with each printed table in the place of the first one under the same heading."""
    for heading, table in re.findall(rf"(### .*\n)\n({TABLE})", printed):
        old = re.compile(rf"(?m)^{TABLE}").search(page, page.index(heading))
        assert old, f"no table follows {heading}"
        page = page[: old.start()] + table + page[old.end() :]
    return re.sub(MACHINE, lambda _: re.findall(MACHINE, printed)[0], page)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add_largest(parser)
    parser.add_argument("--write", type=Path, metavar="PAGE", help="replace the page's tables")
    options, printed = parser.parse_args(), ""
    if options.write and not options.write.is_file():
        parser.error(f"there is no page {options.write}")
    for module in ("benchmarks.tables", "benchmarks.baselines"):
        command = [sys.executable, "-u", "-m", module, "--largest", str(options.largest)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
            for line in process.stdout or ():
                print(line, end="", flush=True)
                printed += line
        if process.returncode:
            sys.exit(f"{module} failed")
    if options.write:
        options.write.write_text(with_figures(options.write.read_text("utf-8"), printed), "utf-8")


if __name__ == "__main__":
    main()
